package org.pelorus.federation.statement;

import com.google.common.collect.ImmutableMap;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.rio.RDFHandler;
import org.pelorus.obda.graph.Transaction;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.query.SqlQuery;
import org.pelorus.obda.value.Period;
import org.pelorus.obda.value.Terms;

/** Writes what is asserted. No syntax has a place for valid time, so it goes with the triple as a reification, which an import takes back. */
public final class StatementExport {
    private static final ValueFactory VALUES = SimpleValueFactory.getInstance();
    private static final String ASSERTED = """
            SELECT %s, %s, %s, %s, period_list_text(nullif(asserted, '{%s}')) FROM pelorus.rdf_statement
            WHERE NOT isempty(asserted) AND dataset = %%s AND %%s""".formatted(
                    StoredTerms.formOf("s"),
                    StoredTerms.formOf("p"),
                    StoredTerms.formOf("o"),
                    StoredTerms.formOf("g"),
                    StoredTerms.range(Period.ALWAYS));

    private StatementExport() {}

    /** The graphs' names are left out unless they are asked for. */
    public static void write(
            String dataset, Graphs graphs, boolean withNames, RDFHandler writer, Transaction transaction)
            throws QueryFailure, IOException {
        List<SqlQuery.Term> terms = IntStream.range(0, 5)
                .<SqlQuery.Term>mapToObj(column -> row -> {
                    String text = row[column];
                    return text == null ? null : column == 4 ? VALUES.createLiteral(text) : StoredTerms.ofForm(text);
                })
                .toList();
        transaction.select(
                new SqlQuery(List.of(), ASSERTED.formatted(StoredTerms.datasetId(dataset), graphs.test()), terms),
                row -> {
                    Resource graph = withNames ? (Resource) row[3] : null;
                    Statement triple = VALUES.createStatement((Resource) row[0], (IRI) row[1], row[2], graph);
                    writer.handleStatement(triple);
                    if (triple.getPredicate().equals(RDF.SUBJECT)) {
                        writer.handleStatement(
                                VALUES.createStatement(triple.getSubject(), RDF.TYPE, Reifications.AS_STATED, graph));
                    }
                    Value periods = row[4];
                    if (periods != null) {
                        Resource node = VALUES.createBNode();
                        ImmutableMap.of(
                                        RDF.TYPE,
                                        RDF.STATEMENT,
                                        RDF.SUBJECT,
                                        triple.getSubject(),
                                        RDF.PREDICATE,
                                        triple.getPredicate(),
                                        RDF.OBJECT,
                                        triple.getObject())
                                .forEach((property, value) ->
                                        writer.handleStatement(VALUES.createStatement(node, property, value, graph)));
                        for (String period : periods.stringValue().split(" ", -1)) {
                            writer.handleStatement(VALUES.createStatement(
                                    node, Terms.HAS_VALID_TIME, Terms.literal(period, Terms.PERIOD), graph));
                        }
                    }
                });
    }
}
