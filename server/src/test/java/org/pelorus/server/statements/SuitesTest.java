package org.pelorus.server.statements;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.resultio.QueryResultFormat;
import org.eclipse.rdf4j.query.resultio.QueryResultIO;
import org.eclipse.rdf4j.query.resultio.TupleQueryResultFormat;
import org.eclipse.rdf4j.query.resultio.helpers.QueryResultCollector;
import org.jsoup.Jsoup;
import org.jsoup.parser.Parser;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.locationtech.jts.operation.relateng.RelateNG;
import org.locationtech.jts.operation.relateng.RelatePredicate;
import org.pelorus.federation.statement.StoredTerms;
import org.pelorus.obda.function.Parameter;
import org.pelorus.obda.value.GeometryFormat;
import org.pelorus.obda.value.Period;
import org.pelorus.obda.value.ReferenceSystems;
import org.pelorus.obda.value.Shape;
import org.pelorus.obda.value.Times;
import org.pelorus.server.Api;
import org.pelorus.server.SharedService;
import org.pelorus.server.TestData;

/** The GeoSPARQL compliance benchmark, and Strabon's tests of time. */
class SuitesTest {
    /** Their expected answers are wrong, for the reasons in docs/statements.md. */
    private static final String MISSED = "r19-1-.|r19-2-.|r19-8-1|r28-[23]|r29-[256]|r30-[5-8]";

    /** Their expected results are wrong, as the suite's own note says. */
    private static final Set<String> UNSOUND = Set.of("overleft", "nestedOverleft", "during");

    private static Path suite(String name) {
        return TestData.file("../suites/" + name);
    }

    private static List<Path> files(Path folder, String pattern) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(file -> file.getFileName().toString().matches(pattern))
                    .sorted()
                    .toList();
        }
    }

    private static List<Map<String, Value>> rows(InputStream results, QueryResultFormat format) throws IOException {
        QueryResultCollector rows = new QueryResultCollector();
        QueryResultIO.parseTuple(results, format, rows, SimpleValueFactory.getInstance());
        return rows.getBindingSets().stream()
                .map(row -> row.getBindingNames().stream()
                        .filter(name -> row.hasBinding(name)
                                && !row.getValue(name).stringValue().equals("-EMPTY-"))
                        .collect(Collectors.toMap(name -> name, row::getValue)))
                .toList();
    }

    private static List<Map<String, Value>> expected(Path file) throws IOException {
        return rows(
                new ByteArrayInputStream(Files.readString(file)
                        .replaceAll("'&lt;(\\S*)&gt;'", "'$1'")
                        .getBytes(UTF_8)),
                TupleQueryResultFormat.SPARQL);
    }

    private static List<Map<String, Value>> answer(Store store, String query, String parameters) throws Exception {
        return rows(
                new ByteArrayInputStream(Api.json(store.send("query", query, parameters))
                        .toString()
                        .getBytes(UTF_8)),
                TupleQueryResultFormat.JSON);
    }

    private static boolean agree(
            List<Map<String, Value>> found,
            List<Map<String, Value>> expected,
            boolean ordered,
            BiPredicate<Value, Value> same) {
        List<Map<String, Value>> left = new ArrayList<>(expected);
        for (Map<String, Value> row : found) {
            int match = Iterables.indexOf(
                    left,
                    other -> other.keySet().equals(row.keySet())
                            && row.keySet().stream().allMatch(name -> same.test(row.get(name), other.get(name))));
            if (match < 0 || (ordered && match > 0)) {
                return false;
            }
            left.remove(match);
        }
        return left.isEmpty();
    }

    /** Numbers to six digits, which is all that the suite has, and geometries as sets of points. */
    private static boolean sameValue(Value found, Value expected) {
        if (found.equals(expected) || !(found instanceof Literal ours && expected instanceof Literal theirs)) {
            return found.equals(expected);
        }
        if (Parameter.NUMBER.accepts(ours.getDatatype()) && Parameter.NUMBER.accepts(theirs.getDatatype())) {
            return Math.abs(ours.doubleValue() - theirs.doubleValue()) <= 1e-5 * Math.abs(theirs.doubleValue());
        }
        if (!ours.getDatatype().equals(theirs.getDatatype())) {
            return false;
        }
        try {
            ReferenceSystems systems =
                    SharedService.service().queries().engine().graph().systems();
            Shape shape = StoredTerms.geometry(ours, systems);
            return shape == null
                    ? ours.getDatatype().equals(XSD.BOOLEAN) && ours.booleanValue() == theirs.booleanValue()
                    : RelateNG.relate(
                            shape.geometry(),
                            StoredTerms.geometry(theirs, systems).geometry(),
                            RelatePredicate.equalsTopo());
        } catch (IllegalArgumentException unreadable) {
            return false;
        }
    }

    /** The suite's own rule: the same term, but for the spaces and the case of WKT, and the spelling of XML. */
    private static boolean sameText(Value found, Value expected) {
        GeometryFormat format = GeometryFormat.of(Parameter.typeOf(found));
        if (format == null || !Parameter.typeOf(found).equals(Parameter.typeOf(expected))) {
            return found.equals(expected);
        }
        Function<Value, String> plain = term -> format == GeometryFormat.WKT
                ? term.stringValue().replaceAll("[ \n]", "").strip().toLowerCase(Locale.ROOT)
                : Jsoup.parse(term.stringValue().strip(), Parser.xmlParser()).outerHtml();
        return plain.apply(found).equals(plain.apply(expected));
    }

    @Test
    void geoSparqlCompliance() throws Exception {
        Path suite = suite("geosparql-compliance-1.0");
        Store store = Store.emptied().apart("suite");
        assertThat(SharedService.cli("", "import", "rdf", suite.resolve("gsb_dataset/dataset.rdf"), "--dataset=suite")
                        .exitCode())
                .isZero();
        List<Path> queries = files(suite.resolve("gsb_queries"), ".*\\.rq");
        for (boolean byRequirement : List.of(true, false)) {
            List<String> missed = new ArrayList<>();
            int strict = 0;
            for (Path file : queries) {
                String name = file.getFileName().toString().replaceAll("query-|\\.rq", "");
                String query = Files.readString(file);
                // The requirements before 25 are of what is stated, and the others of what is entailed.
                List<Map<String, Value>> found =
                        answer(store, query, "infer=" + !(byRequirement && name.compareTo("r25") < 0));
                List<List<Map<String, Value>>> answers = new ArrayList<>();
                for (Path answer :
                        files(suite.resolve("gsb_answers"), "query-" + name + "(-alternative-\\d+)?\\.srx")) {
                    answers.add(expected(answer));
                }
                strict += answers.stream().anyMatch(rows -> agree(found, rows, true, SuitesTest::sameText)) ? 1 : 0;
                if (answers.stream()
                        .noneMatch(rows -> agree(found, rows, query.contains("ORDER BY"), SuitesTest::sameValue))) {
                    missed.add(name);
                }
            }
            System.out.printf(
                    "GeoSPARQL, infer=false %s: %s of %s right, %s by text; missed %s%n",
                    byRequirement ? "before r25" : "nowhere",
                    queries.size() - missed.size(),
                    queries.size(),
                    strict,
                    missed);
            if (byRequirement) {
                assertThat(queries.size() - missed.size()).isGreaterThanOrEqualTo(187);
                assertThat(missed).allMatch(name -> name.matches(MISSED));
            }
        }
    }

    /**
     * Strabon writes a time that it constructs with its own zone, +02, and ends a closed one a microsecond later. Some results
     * repeat a closed period of the data with a round bracket.
     */
    private static boolean sameTime(Value found, Value expected) {
        if (!Parameter.PERIOD.accepts(Parameter.typeOf(found))) {
            return found.equals(expected);
        }
        Function<Value, List<Instant>> ends = time -> {
            String text =
                    time.stringValue().replaceFirst("(T[\\d:]+)\\)", "$1]").replace("+02", "");
            Period period = text.contains(",")
                    ? Period.parse(text, Instant::now)
                    : Period.closed(Times.parse(text), Times.parse(text));
            return List.of(
                    period.start().plusNanos(period.includesStart() ? 0 : 1_000),
                    period.end().plusNanos(period.includesEnd() ? 1_000 : 0));
        };
        return ends.apply(found).equals(ends.apply(expected));
    }

    @TestFactory
    Stream<DynamicTest> strabonTemporal() throws Exception {
        List<Path> queries = files(suite("strabon-temporal"), ".*\\.rq");
        assertThat(queries).hasSize(21);
        return DynamicTest.stream(
                queries.stream()
                        .filter(file ->
                                !UNSOUND.contains(file.getFileName().toString().replace(".rq", ""))),
                Path::toString,
                file -> {
                    Store store = Store.emptied()
                            .apart("suite")
                            .with(Files.readString(
                                    files(file.getParent(), ".*\\.nq").get(0)));
                    String query = Files.readString(file);
                    List<Map<String, Value>> found = answer(
                            store,
                            (query.contains("ex:") && !query.contains("PREFIX ex")
                                            ? "PREFIX ex: <http://example.org/> "
                                            : "")
                                    + query,
                            "");
                    List<Map<String, Value>> expected =
                            expected(Path.of(file.toString().replace(".rq", ".srx")));
                    assertThat(agree(found, expected, false, SuitesTest::sameTime))
                            .as("%s: %s for %s", file.getFileName(), found, expected)
                            .isTrue();
                });
    }
}
