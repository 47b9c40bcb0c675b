package org.pelorus.server.statements;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.server.Cli;
import org.pelorus.server.SharedService;
import org.pelorus.server.Voyage;

/** Statements beside the virtual graph. ALK and TEAL lie together from noon for an hour. */
class MainGraphTest {
    private Store store;

    @BeforeEach
    void load() throws Exception {
        store = Store.emptied();
        store.api()
                .ingest(Voyage.table(
                        new Voyage(211_000_001, 7, 54).is("ALK", 80, 100).sail(90, 1, 60),
                        new Voyage(211_000_002, 7, 54)
                                .shift(0, 100)
                                .is("TEAL", 70, 100)
                                .sail(90, 1, 60)));
        store.update("""
                INSERT DATA { <vessel/211000001> :ownedBy :grey "[2024-01-01,UC)"^^strdf:period, :fair "[2010-01-01,2024-01-01)"^^strdf:period .
                  <vessel/211000002> :ownedBy :fair . :ownedBy rdfs:domain pel:Vessel, :Asset .
                  :grey :sanctionedBy :list "[2024-02-01,UC)"^^strdf:period . :fair :sanctionedBy :list "[2015-01-01,2016-01-01)"^^strdf:period .
                  :radar pel:hasName "Cape" ; geo:hasDefaultGeometry [ geo:asWKT "POINT(7 54.1)"^^geo:wktLiteral ] }""");
    }

    @Test
    void whoMetAShipWhileItsOwnerWasSanctioned() throws Exception {
        assertThat(store.select("""
                SELECT ?name ?owner { ?ship :ownedBy ?owner ?owned . ?owner :sanctionedBy [] ?listed .
                  [] pel:hasAlertType "encounter" ; pel:ofVessel ?ship, ?other ; strdf:hasTime ?met . ?other pel:hasName ?name
                  FILTER(?other != ?ship && strdf:PeriodIntersects(?met, strdf:period_intersect(?owned, ?listed))) }""")).containsExactly("TEAL grey");
    }

    @Test
    void aPatternMatchesOnBothSidesAndOnce() throws Exception {
        assertThat(store.select("SELECT ?name { ?thing pel:hasName ?name }")).containsExactly("ALK", "Cape", "TEAL");
        assertThat(store.select("SELECT ?name { ?v a pel:Vessel, :Asset ; pel:hasName ?name }"))
                .containsExactly("ALK", "TEAL");
        assertThat(store.select("SELECT ?name { ?v a :Asset ; pel:hasName ?name }", "infer=false"))
                .isEmpty();
        assertThat(store.select("""
                SELECT ?name { :radar geo:hasGeometry/geo:asWKT ?at . ?v pel:hasName ?name ; pel:hasCurrentLocation/geo:hasGeometry/geo:asWKT ?wkt
                  FILTER(geof:metricDistance(?at, ?wkt) < 11250) }""")).containsExactly("TEAL");
    }

    @Test
    void aClassHasEachPeriodOnce() throws Exception {
        String query = "SELECT ?t { <vessel/211000001> a pel:Vessel ?t }";
        assertThat(store.select(query)).containsExactly("[2024-03-01T12:00:00Z,UC)");
        store.update("CLEAR ALL");
        assertThat(store.select(query)).containsExactly("[2024-03-01T12:00:00Z,UC)");
    }

    @Test
    void aQueryOfTheVirtualGraphStaysOneStatement() throws Exception {
        assertThat(store.plans("""
                SELECT ?name (COUNT(*) AS ?n) { ?v a pel:Vessel ; pel:hasName ?name ; pel:hasLocation ?p OPTIONAL { ?p geo:hasGeometry/geo:asWKT ?wkt }
                  ?p geo:sfWithin "POLYGON((6 53,8 53,8 55,6 53))"^^geo:wktLiteral } GROUP BY ?name""", "", "")).contains("vessel_position").doesNotContain("rdf_statement");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "INSERT DATA { <vessel/211000001> pel:hasName 'OTHER' }",
                "DELETE WHERE { ?v a pel:Tanker }",
                "DELETE WHERE { ?s pel:hasName ?name }"
            })
    void theVirtualGraphIsReadOnly(String update) throws Exception {
        assertThat(Store.refusal(store.send("update", update, "")))
                .contains("The virtual graph is read-only", "vessel/21100000");
        assertThat(store.select("SELECT ?name { ?thing pel:hasName ?name }")).hasSize(3);
    }

    @Test
    void anUpdateReadsTheVirtualGraphAndClearingLeavesIt() throws Exception {
        store.update("CLEAR ALL ; INSERT { ?v :calledBy ?name ?t } WHERE { ?v a pel:Tanker ; pel:hasName ?name ?t }");
        assertThat(store.select("SELECT ?name ?t { ?v :calledBy ?name ?t }"))
                .containsExactly("ALK [2024-03-01T12:00:00Z,UC)");
        assertThat(store.select("SELECT ?name { ?thing pel:hasName ?name }")).containsExactly("ALK", "TEAL");
    }

    @Test
    void aRuleSeesThem(@TempDir Path folder) throws Exception {
        Path rule = Files.writeString(
                folder.resolve("listed.rq"),
                "# dialect: sparql-st\n# message: {vessel} is of {owner}.\n" + Store.PREFIX + """
                SELECT ?vessel, ?time, ?owner WHERE { ?vessel :ownedBy ?owner #owned ; pel:hasLocation/pel:hasDateTime ?time . ?owner :sanctionedBy ?list #listed
                  TEMPORAL FILTER (during(?time, intersect(#owned, #listed))) }""");
        Cli trial = SharedService.cli("", "rule", "try", rule);
        assertThat(trial.out())
                .as(trial.err())
                .containsOnlyOnce(" is of urn:x:grey")
                .contains("ALK")
                .doesNotContain("TEAL");
    }

    @Test
    void theDialectsWorkOnTheVirtualGraph() throws Exception {
        assertThat(store.select("""
                SELECT ?name WHERE { ?v pel:hasName ?name #named ; pel:hasCurrentLocation %now
                  SPATIAL FILTER (inside(%now, GEOM(POLYGON((6 54.0005, 8 54.0005, 8 55, 6 55, 6 54.0005)))))
                  TEMPORAL FILTER (after(#named, interval(02:01:2024, 02:29:2024, MM:DD:YYYY))) }""", "dialect=sparql-st")).containsExactly("TEAL");
        // At one knot, 0.01 degrees of longitude at 54°N take 21 min 15 s.
        Cli part = SharedService.cli("", "query", "--dialect=stsparql", "--format=csv", """
                select MIN((%track INTER "7.01 <= x <= 7.02 and 53 <= y <= 55")[3]) - 1709294400 as ?from, LEN((%track INTER "7.01 <= x <= 7.02 and 53 <= y <= 55")[3])
                where { ?v pel:hasName "ALK" ; pel:hasTrajectory %track . s-filter(%track anyinteract "7.01 <= x <= 7.02 and 53 <= y <= 55") }""");
        assertThat(part.out()
                        .lines()
                        .skip(1)
                        .flatMap(row -> Stream.of(row.split(",", -1)))
                        .map(Double::valueOf))
                .as(part.err())
                .hasSize(2)
                .allMatch(seconds -> Math.abs(seconds - 1_275) < 10);
    }
}
