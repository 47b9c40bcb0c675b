package org.pelorus.server.statements;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pelorus.server.SharedService;
import org.pelorus.trajectory.database.Sql;

/** The examples of the papers on SPARQL-ST and on the SQL operators, without their stray brackets. The data's comments work the answers out. */
class PerryTest {
    private static final String PREFIXES =
            "PREFIX usgov: <urn:x:> PREFIX stt: <urn:x:> PREFIX geo: <http://knoesis.org/geo#> ";
    private static final String TO_DISTRICT =
            "?p usgov:hasRole ?r #t1 . ?r usgov:forOffice ?o #t2 . ?o usgov:represents ?c #t3 . ?c stt:located_at %g #t4 . ";
    private static Store congress;

    @BeforeAll
    static void load() throws Exception {
        congress = Store.emptied()
                .with(Store.resource("soldiers.ttl"))
                .apart("congress")
                .with(Store.resource("congress.ttl"));
    }

    private static List<String> ask(String query) throws Exception {
        return congress.select(PREFIXES + query, "dialect=sparql-st");
    }

    @Test
    void theTemporalFilterQuery() throws Exception {
        String query = """
                SELECT ?p, intersect(#t1, #t2, #t3, #t4)
                WHERE { ?p usgov:hasRole ?r #t1 . ?r usgov:forOffice ?o #t2 . ?o usgov:isPartOf usgov:congress/house #t3 . ?p usgov:sponsor ?b #t4 .
                  TEMPORAL FILTER ( after(intersect(#t1, #t2, #t3, #t4), interval(04:02:2008, 04:02:2008, MM:DD:YYYY)) ) }""";
        assertThat(ask(query)).containsExactly("east [2008-06-01,2009-01-03]");
        assertThat(congress.plans(PREFIXES + query, "dialect=sparql-st", "Projection|Bind|\\(No SQL for an operator.*"))
                .contains("rdf_statement");
    }

    @Test
    void theBasicSpatialQuery() throws Exception {
        assertThat(ask("""
                SELECT ?p, %g WHERE { ?v usgov:hasBallot ?b . ?v usgov:billNo "88" . ?b usgov:voter ?p . ?b usgov:hasOption "Aye" .
                  ?p usgov:hasRole ?r . ?r usgov:forOffice ?o . ?o usgov:represents ?c . ?c stt:located_at %g }"""))
                .containsExactly(
                        "west <http://www.opengis.net/def/crs/EPSG/0/4269> POLYGON((42 -123,42 -122,43 -122,42 -123))");
    }

    @Test
    void theFilteredSpatiotemporalQuery() throws Exception {
        assertThat(ask("SELECT ?p, intersect(#t1, #t2, #t3, #t4) WHERE { " + TO_DISTRICT + """
                SPATIAL FILTER (inside(%g, GEOM(POLYGON (( -75.14 40.88, -70.77 40.88, -70.77 42.35,
                  -70.77 42.35, -75.14 42.35, -75.14 42.35, -75.14 40.88)) ))) }"""))
                .containsExactly("east [2007-01-04,2009-01-03]");
    }

    @Test
    void theDesignsAlternativesAndTheExperimentsPatterns() throws Exception {
        assertThat(
                        ask(
                                "SELECT ?positions WHERE { <http://house/106/nh> usgov:represents ?x . ?x stt:located_at ?sr . ?sr geo:exterior ?lr . ?lr geo:lrPosList ?positions }"))
                .containsExactly("-72 43, -71 43, -71 44, -72 43");
        // The print has commas inside the last triple.
        assertThat(
                        ask(
                                "SELECT ?g, ?s, ?p, ?o WHERE { <http://house/106/nh> usgov:represents ?x . ?x stt:located_at ?g . GRAPH ?g {?s ?p ?o} }"))
                .containsExactly("northShape northShape drawnBy survey");
        assertThat(ask("SELECT * { ?x usgov:cosponsor ?y . ?x usgov:sponsor ?z . ?x usgov:inCommittee ?c }"))
                .containsExactly("west bill1 bill2 ways");
        assertThat(ask("SELECT ?p { ?p usgov:hasRole ?y . ?y usgov:forOffice usgov:congress/senate/va }"))
                .containsExactly("senator");
    }

    @Test
    void rangesAndMetricConditions() throws Exception {
        assertThat(ask("SELECT ?p, range(#t1, #t2) WHERE { ?p usgov:hasRole ?r #t1 ; usgov:sponsor :bill2 #t2 }"))
                .containsExactly("west [2005-01-04,2008-03-01]");
        // From 1 March to 1 June are 92 days, and from 42°N to 43°N at 72°W are 111 km.
        assertThat(
                        ask(
                                "SELECT ?p { :west :sponsor [] #a . ?p :sponsor [] #b TEMPORAL FILTER (elapsed_time(#a, #b) = 92 * 86400 AND NOT met_by(#a, #b)) }"))
                .containsExactly("east", "senator");
        assertThat(
                        ask(
                                "SELECT ?c { :north :located_at %n . ?c :located_at %g SPATIAL FILTER (distance(%n, %g) < 112000 AND distance(%n, %g) > 110000 OR equal(%n, %g)) }"))
                .containsExactly("eastern", "north");
    }

    @Test
    void aGeometryFollowsItsParts() throws Exception {
        Store parts = congress.apart("parts")
                .with("PREFIX k: <http://knoesis.org/geo#> :all k:pointMember :one . :one k:pos '1 2' .");
        parts.update(
                "PREFIX k: <http://knoesis.org/geo#> DELETE DATA { :one k:pos '1 2' } ; INSERT DATA { :one k:pos '3 4' . :all k:pointMember :two . :two k:pos '3 4' }");
        assertThat(parts.select("SELECT * { ?g geo:asWKT ?wkt }"))
                .containsExactly("all MULTIPOINT((3 4),(3 4))", "one POINT(3 4)", "two POINT(3 4)");
        parts.update(
                "PREFIX k: <http://knoesis.org/geo#> INSERT DATA { :moved k:pos '1 1' '[2000-01-01,2010-01-01)'^^strdf:period, '2 2' '[2010-01-01,2020-01-01]'^^strdf:period }");
        assertThat(parts.select("SELECT * { :moved geo:asWKT ?wkt ?t }"))
                .containsExactly("POINT(1 1) [2000-01-01,2010-01-01)", "POINT(2 2) [2010-01-01,2020-01-01]");
        parts.update("CLEAR DEFAULT");
        assertThat(parts.select("SELECT * { ?s ?p ?o }")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            bindings->>'a' FROM spatial_eval('(?a has_symptom ?b) (Chemical_X induces ?b)(?a fought_in ?c)', '?c', '(?d member_of Enemy_Group_Y)(?d spotted_at ?e)', '?e', 'geo_distance(distance=2 units=mile)') | ann
            bindings->>'a' FROM spatial_eval('(?a fought_in ?c)', 'c', '(?d spotted_at ?e)', 'e', 'within distance 3.4 km', 'main')           | ann bob cid
            concat(bindings->>'b', ST_AsText(geom)) FROM spatial_extent('(ann, fought_in, ?b)', '?b')                                         | nearPOINT(0 0.02)
            bindings->>'a' FROM spatial_extent('(?a fought_in ?b)', '?b', 'POLYGON((-1 0.025,1 0.025,0 1,-1 0.025))', 'geo_relate(inside)')   | bob
            bindings->>'a' FROM spatial_extent('(?a fought_in ?b)', '?b', 'main', 'POLYGON((0 0.02,1 0.02,1 1,0 0.02))', 'touch+covered by') | ann cid
            bindings->>'c' FROM spatial_extent('(?c :located_at ?g)', '?g', 'congress', 'POINT(-71.2 43.5)', 'contains')                      | north
            bindings->>'x' FROM temporal_extent('(?x on_crew_of ?y)(?y used_in ?z)', 'range', '1942-01-01', '1944-01-01', 'during')           | ann
            bindings->>'x' FROM temporal_extent('(?x on_crew_of ?y)(?y used_in ?z)', 'intersect', '1942-01-01', '1944-01-01', 'during')       | ann bob
            concat(start_time::date, '/', end_time::date) FROM temporal_extent('(bob on_crew_of ?b)(?b used_in ?c)', 'INTERSECT')             | 1943-03-01/1943-04-01
            concat(start_time::date, '/', end_time::date) FROM temporal_extent('(cid a Sailor)', 'range')                                     | 1944-06-01/
            bindings->>'y' FROM temporal_eval('(ann on_crew_of ?b)', 'intersect', '(?y on_crew_of ?c)', 'range', 'before')                    | cid
            bindings->>'y' FROM temporal_eval('(?y on_crew_of ?b)', 'range', '(ann on_crew_of ?b)', 'intersect', 'overlap', 'main')           | bob
            bindings->>'y' FROM temporal_eval('(?y on_crew_of ?b)', 'intersect', '(?b used_in ?c)', 'intersect', 'during_inv')                | ann bob
            bindings->>'y' FROM temporal_extent('(?y rank "o''ne"@EN)(?y age 30)', 'range', NULL, NULL, 'any interact')                       | ann""")
    void theSqlOperators(String select, String expected) throws Exception {
        try (var reader = SharedService.service().database().readers().getConnection()) {
            assertThat(Sql.list(
                            reader,
                            "SELECT " + select + " ORDER BY 1",
                            row -> row.getString(1).replace("urn:x:", "")))
                    .asString()
                    .isEqualTo("[" + expected.replaceAll(" (?=[a-z])", ", ") + "]");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            temporal_extent('(?a on_crew_of ?b); DROP TABLE vessel', 'range')        | A pattern is triples in brackets
            temporal_extent('(?a crew ?b)', 'range')                                 | has no name crew
            temporal_extent('(?a ?p ?b)', 'range', 'other')                          | no data set 'other'
            temporal_extent('(?a ?p ?b)', 'range', now(), now(), 'beside')           | no temporal relation
            spatial_extent('(?a ?p ?b)', '?c')                                       | no variable ?c
            spatial_eval('(?a ?p ?b)', 'a', '(?c ?q ?d)', 'c', 'geo_distance(2 ell)') | no spatial relation""")
    void aWrongCallIsNamed(String call, String complaint) {
        assertThatThrownBy(() -> SharedService.sql("SELECT * FROM " + call)).hasMessageContaining(complaint);
    }
}
