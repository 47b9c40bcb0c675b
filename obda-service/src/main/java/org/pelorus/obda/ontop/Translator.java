package org.pelorus.obda.ontop;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.inject.Injector;
import it.unibz.inf.ontop.answering.reformulation.rewriting.QueryRewriter;
import it.unibz.inf.ontop.exception.OBDASpecificationException;
import it.unibz.inf.ontop.injection.CoreSingletons;
import it.unibz.inf.ontop.injection.OntopSQLOWLAPIConfiguration;
import it.unibz.inf.ontop.injection.TranslationFactory;
import it.unibz.inf.ontop.iq.IQTree;
import it.unibz.inf.ontop.iq.node.ConstructionNode;
import it.unibz.inf.ontop.iq.node.NativeNode;
import it.unibz.inf.ontop.iq.node.ValuesNode;
import it.unibz.inf.ontop.iq.optimizer.GeneralStructuralAndSemanticIQOptimizer;
import it.unibz.inf.ontop.iq.planner.QueryPlanner;
import it.unibz.inf.ontop.model.atom.RDFAtomPredicate;
import it.unibz.inf.ontop.model.term.Variable;
import it.unibz.inf.ontop.query.unfolding.QueryUnfolder;
import it.unibz.inf.ontop.spec.OBDASpecInput;
import it.unibz.inf.ontop.spec.OBDASpecification;
import it.unibz.inf.ontop.spec.OBDASpecificationExtractor;
import it.unibz.inf.ontop.spec.mapping.Mapping;
import it.unibz.inf.ontop.spec.ontology.Ontology;
import it.unibz.inf.ontop.spec.ontology.owlapi.OWLAPITranslatorOWL2QL;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.Group;
import org.eclipse.rdf4j.query.algebra.GroupConcat;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.function.NotForSql;
import org.pelorus.obda.mapping.Definitions;
import org.pelorus.obda.mapping.UserTables;
import org.pelorus.obda.mapping.Vocabulary;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.query.SqlQuery;
import org.pelorus.obda.value.ReferenceSystems;
import org.pelorus.obda.value.Terms;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.RioTurtleDocumentFormat;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;
import org.slf4j.LoggerFactory;

/** Translates RDF4J algebra into SQL by the ontology and the mappings. Ontop runs none of it. */
public final class Translator {
    private static final String DRIVER = "org.postgresql.Driver";

    private final Translation.Steps steps;
    private final TermCompiler compiler;
    private final ReferenceSystems systems;
    private final Vocabulary vocabulary;

    private Translator(
            Injector injector,
            OBDASpecification specification,
            ReferenceSystems systems,
            Function<Mapping, Vocabulary> vocabulary) {
        QueryRewriter rewriter = injector.getInstance(QueryRewriter.class);
        rewriter.setTBox(specification.getSaturatedTBox());
        this.steps = new Translation.Steps(
                injector,
                rewriter,
                injector.getInstance(QueryUnfolder.Factory.class).create(specification.getSaturatedMapping()),
                injector.getInstance(GeneralStructuralAndSemanticIQOptimizer.class),
                injector.getInstance(QueryPlanner.class),
                injector.getInstance(TranslationFactory.class).create(specification.getDBParameters()));
        CoreSingletons core = injector.getInstance(CoreSingletons.class);
        this.compiler = new TermCompiler(core.getTermFactory(), core.getSubstitutionFactory());
        this.systems = systems;
        this.vocabulary = vocabulary.apply(specification.getSaturatedMapping());
    }

    /**
     * Reads the tables' definitions from the database.
     *
     * @throws IOException for a mistake in a user's file, which it names with the mapping
     */
    public static Translator load(String jdbcUrl, Definitions definitions, UserTables tables, ReferenceSystems systems)
            throws IOException {
        Properties settings = new Properties();
        settings.setProperty("jdbc.url", jdbcUrl);
        settings.setProperty("jdbc.driver", DRIVER);
        settings.setProperty(DRIVER + "-symbolFactory", PostgisFunctions.class.getName());
        settings.setProperty(ValuesNode.class.getName(), InlineTable.class.getName());
        Injector injector = OntopSQLOWLAPIConfiguration.defaultBuilder()
                .properties(settings)
                .build()
                .getInjector();
        MappingReader mappings = new MappingReader(injector, tables);
        mappings.read(definitions);
        Model ontology = definitions.ontology(mappings.literalProperties());
        // The keys that the writer keeps true let Ontop drop joins and DISTINCT. It takes them only as a file.
        Path keys = Files.createTempFile("pelorus", ".keys");
        try {
            Files.writeString(keys, definitions.foreignKeys());
            OBDASpecification specification = injector.getInstance(OBDASpecificationExtractor.class)
                    .extract(
                            OBDASpecInput.defaultBuilder()
                                    .addConstraintFile(keys.toFile())
                                    .build(),
                            mappings.all(),
                            Optional.of(axioms(ontology, injector)),
                            ImmutableSet.of());
            return new Translator(injector, specification, systems, mapping -> vocabulary(ontology, mapping, mappings));
        } catch (OBDASpecificationException | RuntimeException e) {
            throw mappings.explain(e);
        } finally {
            Files.delete(keys);
        }
    }

    private static Ontology axioms(Model ontology, Injector injector) throws IOException {
        StringWriter turtle = new StringWriter();
        Rio.write(ontology, turtle, RDFFormat.TURTLE);
        try {
            return injector.getInstance(OWLAPITranslatorOWL2QL.class)
                    .translateAndClassify(OWLManager.createOWLOntologyManager()
                            .loadOntologyFromOntologyDocument(new StringDocumentSource(
                                    turtle.toString(), "urn:pelorus:ontology", new RioTurtleDocumentFormat(), null)));
        } catch (OWLOntologyCreationException e) {
            throw new IOException("The ontologies cannot be read as OWL: " + e.getMessage(), e);
        }
    }

    private static Vocabulary vocabulary(Model ontology, Mapping mapping, MappingReader mappings) {
        Set<IRI> mapped = new HashSet<>();
        Set<IRI> inGraphs = new HashSet<>();
        Set<IRI> classes = new HashSet<>();
        for (RDFAtomPredicate kind : mapping.getRDFAtomPredicates()) {
            Set<IRI> terms = kind.getArity() == 3 ? mapped : inGraphs;
            mapping.getRDFProperties(kind).forEach(property -> terms.add(Terms.iri(property.getIRIString())));
            for (var type : mapping.getRDFClasses(kind)) {
                terms.add(Terms.iri(type.getIRIString()));
                classes.add(Terms.iri(type.getIRIString()));
            }
        }
        return new Vocabulary(ontology, mapped, inGraphs, classes, mappings.literalProperties(), mappings.usersTerms());
    }

    public Vocabulary vocabulary() {
        return vocabulary;
    }

    /**
     * The one SQL statement that answers a pattern.
     *
     * @throws NotForSql where no one statement gives the right answer
     */
    public SqlQuery translate(TupleExpr pattern, @Nullable Dataset dataset, Cancellation cancellation)
            throws QueryFailure {
        IQTree translated;
        PostgisFunctions.TRANSLATING.set(cancellation);
        try {
            translated = new Translation(steps, systems, dataset).translate(pattern, ImmutableMap.of());
        } catch (RuntimeException e) {
            cancellation.check();
            LoggerFactory.getLogger(Translator.class).debug("A pattern has no SQL.", e);
            throw Throwables.getRootCause(e) instanceof NotForSql known
                    ? known
                    : new NotForSql("an expression that Ontop cannot translate");
        } finally {
            PostgisFunctions.TRANSLATING.remove();
        }
        List<String> variables = List.copyOf(Algebra.bindable(pattern));
        if (translated.isDeclaredAsEmpty()) {
            return new SqlQuery(variables, null, List.of());
        }
        NativeNode sql = (NativeNode) translated.getChildren().get(0).getRootNode();
        ConstructionNode construction = (ConstructionNode) translated.getRootNode();
        List<Variable> columns = withoutIdleGeometries(sql, construction);
        return new SqlQuery(
                variables,
                columns.size() == sql.getVariables().size() ? sql.getNativeQueryString() : narrowed(sql, columns),
                variables.stream()
                        .map(name -> compiler.compile(name, construction, columns, sql.getTypeMap()))
                        .toList(),
                isSummary(pattern, sql),
                null);
    }

    /** Ontop also selects what only a condition reads, which for a trajectory is its whole line. */
    private static List<Variable> withoutIdleGeometries(NativeNode sql, ConstructionNode construction) {
        return sql.getVariables().stream()
                .filter(column -> construction.getChildVariables().contains(column)
                        || !requireNonNull(sql.getTypeMap().get(column))
                                .getName()
                                .equalsIgnoreCase("geometry"))
                .toList();
    }

    private static String narrowed(NativeNode sql, List<Variable> columns) {
        return columns.stream()
                .map(column -> requireNonNull(sql.getColumnNames().get(column)).getSQLRendering())
                .collect(Collectors.joining(", ", "SELECT ", " FROM (\n" + sql.getNativeQueryString() + ") AS wide"));
    }

    /**
     * Whether its rows are groups, and short. PostGIS rates its functions so dear that the planner would start
     * workers, which takes 25 ms, for a hundred rows. A geometry is read as text, so only the SQL shows that a row has one.
     */
    private static boolean isSummary(TupleExpr pattern, NativeNode sql) {
        TupleExpr top = pattern;
        while (top instanceof UnaryTupleOperator operator && !(top instanceof Group)) {
            top = operator.getArg();
        }
        return top instanceof Group
                && !sql.getNativeQueryString().contains("geom")
                && Algebra.find(pattern, GroupConcat.class).isEmpty()
                && Algebra.find(pattern, FunctionCall.class).stream()
                        .map(FunctionCall::getURI)
                        .allMatch(function -> !function.contains(":") || function.startsWith("http://www.w3.org/"));
    }
}
