package org.pelorus.server.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.sql.DriverManager;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pelorus.obda.graph.VirtualGraph;
import org.pelorus.obda.mapping.Definitions;
import org.pelorus.obda.mapping.Document;
import org.pelorus.obda.mapping.UserTables;
import org.pelorus.server.OwnService;
import org.pelorus.server.Plans;
import org.pelorus.server.service.FederationSettings;
import org.pelorus.trajectory.database.Sql;

class UserMappingsTest {
    private static final String R2RML = """
            @prefix rr: <http://www.w3.org/ns/r2rml#> . @prefix ex: <http://example.org/> .
            <#owners> a rr:TriplesMap ; rr:logicalTable [ rr:tableName "vessel" ] ;
                rr:subjectMap [ rr:template "https://w3id.org/pelorus/id/vessel/{mmsi}" ] ;
                rr:predicateObjectMap [ rr:predicate ex:owner ; rr:objectMap [ rr:column "owner" ] ] .
            """;

    private static final String ONTOP = """
            [PrefixDeclaration]
            ex:     http://example.org/
            geo:    http://www.opengis.net/ont/geosparql#
            strdf:  http://strdf.di.uoa.gr/ontology#

            [MappingDeclaration] @collection [[
            mappingId   exercises
            target      ex:exercise/{id} a ex:Exercise ; ex:title {title} ; strdf:hasTime {during}^^strdf:period ; geo:hasDefaultGeometry ex:area/{id} . ex:area/{id} geo:asWKT {area}^^geo:wktLiteral .
            source      SELECT id, title, during, area FROM navy.exercise

            mappingId   wrecks
            target      ex:wreck/{id} a ex:Wreck ; geo:asWKT {wkt}^^geo:wktLiteral .
            source      SELECT id, ST_AsText(place) AS wkt FROM navy.wreck

            mappingId   sightings
            target      ex:sighting/{id} a ex:Sighting ; strdf:hasTime {seen}^^strdf:period ; geo:asWKT {wkt}^^geo:wktLiteral .
            source      SELECT id, wkt, seen FROM navy.sighting
            ]]
            """;

    private static final Document ONTOLOGY = new Document("navy.ttl", """
            @prefix ex: <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
            ex:navy a owl:Ontology ; owl:imports <urn:example:never-fetched> .
            ex:Exercise rdfs:subClassOf ex:Hazard . ex:Wreck rdfs:subClassOf ex:Hazard .
            ex:title rdfs:subPropertyOf <https://w3id.org/pelorus/ontology#hasName> . ex:owner rdfs:domain ex:Property .""");

    private static OwnService own;

    @BeforeAll
    static void start() throws Exception {
        try (var connection = DriverManager.getConnection(OwnService.database("mapped"))) {
            Sql.update(connection, """
                    CREATE EXTENSION postgis; CREATE SCHEMA navy;
                    CREATE TABLE public.vessel AS SELECT 7 AS mmsi, 'Hansa' AS owner;
                    CREATE TABLE navy.exercise (id integer PRIMARY KEY, title text, during tstzrange, area geometry(Polygon, 25832));
                    INSERT INTO navy.exercise VALUES (1, 'Gunnery', '[2024-01-01Z,)', ST_Transform(ST_MakeEnvelope(8, 54, 8.5, 54.5, 4326), 25832)),
                                                     (2, 'Over', '[2020-01-01Z,2021-01-01Z)', ST_Transform(ST_MakeEnvelope(8, 54, 8.5, 54.5, 4326), 25832));
                    CREATE TABLE navy.wreck (id integer PRIMARY KEY, place geometry(Point, 4326));
                    INSERT INTO navy.wreck SELECT i, ST_Point(i / 1000.0, 54.1, 4326) FROM generate_series(1, 9000) AS i;
                    CREATE INDEX wreck_place ON navy.wreck USING gist (place); ANALYZE navy.wreck;
                    CREATE TABLE navy.sighting AS SELECT *, tsrange('2024-02-01', '2024-02-01'::timestamp + id % 2 * interval '1 hour') AS seen FROM (VALUES (1, '<http://www.opengis.net/def/crs/EPSG/0/4326> POINT(54.1 8.2)'), (2, 'POINT(oops)')) AS rows(id, wkt)""");
        }
        own = new OwnService(
                "mapped",
                1,
                Map.of(),
                Definitions.ofUsers(
                        List.of(ONTOLOGY),
                        List.of(new Document("owners.ttl", R2RML), new Document("navy.obda", ONTOP))),
                FederationSettings.NONE);
        own.api.ingest("mmsi,time,lon,lat\n7,2024-02-01T00:00:00Z,8.2,54.1\n");
    }

    @AfterAll
    static void stop() {
        own.close();
    }

    @Test
    void usersTablesJoinTheVesselsInSpaceAndTimeUnderTheirOntology() throws Exception {
        assertThat(own.api.select("""
                PREFIX ex: <http://example.org/>
                SELECT ?owner ?name ?t { ?v a ex:Property ; ex:owner ?owner ; pel:hasLocation ?p . ?e a ex:Hazard ; pel:hasName ?name ; strdf:hasTime ?t . ?p geo:sfWithin ?e ; strdf:during ?e }""")).containsExactly("Hansa Gunnery [2024-01-01T00:00:00Z,UC)");
    }

    @Test
    void aUsersGeometryColumnIsSearchedByItsIndex() throws Exception {
        String query =
                "SELECT ?w { ?w a <http://example.org/Wreck> ; geo:asWKT ?g FILTER(geof:metricDistance(?g, 'POINT(8.2 54.1)'^^geo:wktLiteral) < 70) }";
        assertThat(own.api.select(query)).hasSize(3);
        assertThat(Plans.ofOneStatement(own.api, query)).contains("wreck_place");
    }

    @Test
    void aRangeWithNoZoneIsInUtcAndAnEmptyOneIsNoPeriod() throws Exception {
        assertThat(own.api.select("SELECT ?t { ?s a <http://example.org/Sighting> ; strdf:hasTime ?t }"))
                .containsExactly("[2024-02-01T00:00:00Z,2024-02-01T01:00:00Z)");
    }

    @Test
    void aBadGeometryInATableIsAnErrorOfItsRowAlone() throws Exception {
        assertThat(own.api.select("SELECT (geof:minX(?g) AS ?x) { ?s a <http://example.org/Sighting> ; geo:asWKT ?g }"))
                .containsExactlyInAnyOrder("8.2", "-");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            owners.ttl | "vessel"      | "vesel"        | owners.ttl, mapping <#owners>: its SQL fails: relation "vesel" does not exist
            owners.ttl | "owner" ]     | "ownr" ]       | owners.ttl, mapping <#owners>: The placeholder(s) ownr
            owners.ttl | rr:subjectMap | rr:subjectMapp | owners.ttl, mapping <#owners>
            owners.ttl | ex:owner      | exx:owner      | owners.ttl cannot be read as Turtle
            navy.obda  | id, title,    | id, titel,     | navy.obda, mapping exercises: its SQL fails: column "titel" does not exist
            navy.obda  | {wkt}^^       | {text}^^       | navy.obda, mapping wrecks: The placeholder(s) text
            navy.obda  | a ex:Wreck ;  | a ex:Wreck ; ; a | navy.obda, mapping wrecks
            navy.obda  | ex:title {title} | geo:hasGeometry {title} | navy.obda, mapping exercises
            """)
    void aMistakeIsReportedWithItsFileAndMapping(String file, String right, String wrong, String message) {
        Definitions mistaken = Definitions.ofUsers(
                List.of(), List.of(new Document(file, (file.endsWith("ttl") ? R2RML : ONTOP).replace(right, wrong))));
        var database = own.service.database();
        assertThatThrownBy(() -> VirtualGraph.load(
                        database.readerAddress().url(), new UserTables(database.owner(), database.readers()), mistaken))
                .isInstanceOf(IOException.class)
                .hasMessageStartingWith(message);
    }
}
