package org.pelorus.obda.ontop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMultimap;
import it.unibz.inf.ontop.answering.reformulation.QueryReformulator;
import it.unibz.inf.ontop.exception.OBDASpecificationException;
import it.unibz.inf.ontop.exception.OntopReformulationException;
import it.unibz.inf.ontop.injection.CoreSingletons;
import it.unibz.inf.ontop.injection.OntopSQLOWLAPIConfiguration;
import it.unibz.inf.ontop.iq.IQ;
import it.unibz.inf.ontop.iq.UnaryIQTree;
import it.unibz.inf.ontop.iq.node.ConstructionNode;
import it.unibz.inf.ontop.iq.node.NativeNode;
import it.unibz.inf.ontop.query.RDF4JQueryFactory;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;
import org.eclipse.rdf4j.query.parser.ParsedTupleQuery;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.query.SqlQuery;

/** Translates RDF4J algebra into SQL by the ontology and the mappings. Ontop runs none of it. */
public final class Translator {
    private static final String RESOURCES = "/org/pelorus/ontology/";
    private static final String DRIVER = "org.postgresql.Driver";

    private final QueryReformulator reformulator;
    private final RDF4JQueryFactory queries;
    private final TermCompiler compiler;
    private final AtomicLong translations = new AtomicLong();

    private Translator(OntopSQLOWLAPIConfiguration configuration) throws OBDASpecificationException {
        this.reformulator = configuration.loadQueryReformulator();
        this.queries = configuration.getInjector().getInstance(RDF4JQueryFactory.class);
        this.compiler = new TermCompiler(
                configuration.getTermFactory(),
                configuration.getInjector().getInstance(CoreSingletons.class).getSubstitutionFactory());
    }

    /** Reads the tables' definitions from the database. */
    public static Translator load(String jdbcUrl) throws IOException {
        Properties settings = new Properties();
        settings.setProperty("jdbc.url", jdbcUrl);
        settings.setProperty("jdbc.driver", DRIVER);
        settings.setProperty(DRIVER + "-symbolFactory", PostgisFunctions.class.getName());
        // Callers keep whole prepared queries.
        settings.setProperty("ontop.cache.query.size", "0");
        // The keys that the writer keeps true let Ontop drop joins and DISTINCT. It takes them only as a file.
        Path keys = Files.createTempFile("pelorus", ".keys");
        try (Reader mappings = new StringReader(mappings());
                Reader ontology = new StringReader(ontology())) {
            Files.writeString(keys, resource("foreign-keys.txt"));
            return new Translator(OntopSQLOWLAPIConfiguration.defaultBuilder()
                    .properties(settings)
                    .r2rmlMappingReader(mappings)
                    .ontologyReader(ontology)
                    .basicImplicitConstraintFile(keys.toFile())
                    .build());
        } catch (OBDASpecificationException e) {
            throw new IOException("The mappings cannot be loaded: " + e.getMessage(), e);
        } finally {
            Files.delete(keys);
        }
    }

    /** In R2RML. */
    public static String mappings() throws IOException {
        return String.join(
                "\n",
                resource("mappings/stations.ttl"),
                resource("mappings/movement.ttl"),
                resource("mappings/alerts.ttl"));
    }

    /** In Turtle. */
    public static String ontology() throws IOException {
        return resource("pelorus.ttl");
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = requireNonNull(Translator.class.getResourceAsStream(RESOURCES + name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    public SqlQuery translate(TupleExpr pattern, @Nullable Dataset dataset) throws QueryFailure {
        ParsedTupleQuery query = new ParsedTupleQuery(pattern);
        query.setDataset(dataset);
        IQ translated;
        try {
            translated = reformulator.reformulateIntoNativeQuery(
                    queries.createSelectQuery(
                            "query " + translations.incrementAndGet(), query, EmptyBindingSet.getInstance()),
                    reformulator.getQueryLoggerFactory().create(ImmutableMultimap.of()));
        } catch (OntopReformulationException e) {
            throw Refusals.explain(e);
        }
        List<String> variables = List.copyOf(pattern.getBindingNames());
        if (translated.getTree().isDeclaredAsEmpty()) {
            return new SqlQuery(variables, null, List.of());
        }
        UnaryIQTree tree = (UnaryIQTree) translated.getTree();
        NativeNode sql = (NativeNode) tree.getChild().getRootNode();
        ConstructionNode construction = (ConstructionNode) tree.getRootNode();
        return new SqlQuery(
                variables,
                sql.getNativeQueryString(),
                variables.stream()
                        .map(name -> compiler.compile(name, construction, sql))
                        .toList());
    }
}
