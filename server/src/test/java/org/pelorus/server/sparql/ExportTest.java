package org.pelorus.server.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pelorus.federation.syntax.Prefixes;
import org.pelorus.server.Api;
import org.pelorus.server.Cli;
import org.pelorus.server.SharedService;
import org.pelorus.server.Voyage;

class ExportTest {
    private static final String PEL = "https://w3id.org/pelorus/ontology#";

    @TempDir
    private Path folder;

    private static Api api;

    @BeforeAll
    static void load() throws Exception {
        api = SharedService.emptied();
        api.ingest(Voyage.table(
                new Voyage(211000001, 8, 54)
                        .is("=1+2", 80, 180)
                        .sail(90, 12, 30)
                        .is("ANNA", 80, 180)
                        .sail(90, 12, 30),
                new Voyage(211000002, -8, -54)
                        .from(Instant.parse(Voyage.at(600)))
                        .sail(0, 9, 10)));
    }

    private static String export(Object... arguments) {
        Cli export = SharedService.cli(
                "", Stream.concat(Stream.of("export"), Stream.of(arguments)).toArray());
        assertThat(export.exitCode()).as(export.err()).isZero();
        return export.out();
    }

    private static Set<Value> objects(Model graph, String property) {
        return graph.filter(null, Values.iri(PEL + property), null).objects();
    }

    @Test
    void theWholeGraphHasEveryTripleOnceAndValidTimeWhereTheFormatHasGraphs() throws Exception {
        List<String> lines = export("--format", "ntriples").lines().toList();
        assertThat(lines).doesNotHaveDuplicates().hasSize((int) api.count("*", "?s ?p ?o"));
        assertThat(Rio.parse(new StringReader(export()), RDFFormat.TURTLE)).hasSize(lines.size());
        assertThat(objects(Rio.parse(new StringReader(export("--format", "nquads")), RDFFormat.NQUADS), "hasName"))
                .extracting(Value::stringValue)
                .containsExactlyInAnyOrder("=1+2", "ANNA");
    }

    @Test
    void aTimeRangeHasWhatLiesInItAndNoLinkToAnythingElse() throws Exception {
        export("--from", Voyage.at(10), "--to", Voyage.at(19), "-o", folder.resolve("part.ttl"));
        Model graph = Rio.parse(new StringReader(Files.readString(folder.resolve("part.ttl"))), RDFFormat.TURTLE);
        assertThat(objects(graph, "hasDateTime")).hasSize(10);
        assertThat(objects(graph, "hasTrajectory")).hasSize(1);
        assertThat(objects(graph, "hasMMSI")).hasSize(2);
        assertThat(graph.objects())
                .filteredOn(object -> object.isIRI() && object.stringValue().startsWith(Prefixes.BASE))
                .isSubsetOf(graph.subjects());
        assertThat(folder.toFile().list()).containsExactly("part.ttl");
    }

    @Test
    void tracksAsCsvKeepTextAsTextAndCanBeReadAgain() throws Exception {
        String csv = export("--format", "csv");
        assertThat(csv.lines())
                .hasSize(71)
                .startsWith(
                        "mmsi,time,lon,lat,speed,course,heading,status,name",
                        "211000001," + Voyage.at(0) + ",8,54,12.0,90.0,90,,'=1+2")
                .contains("211000002," + Voyage.at(600) + ",-8,-54,9.0,0.0,0,,");
        assertThat(csv.lines().filter(line -> line.endsWith(",ANNA"))).hasSize(30);
        assertThat(Cli.run("decode", Files.writeString(folder.resolve("again.csv"), csv))
                        .json())
                .filteredOn(report -> report.has("lon"))
                .hasSize(70);
    }

    @Test
    void tracksAsGeoJsonAreCutToTheRangeAndTheVessels() throws Exception {
        assertThat(Api.JSON.readTree(export("--format", "geojson")).get("features"))
                .hasSize(2);
        JsonNode features = Api.JSON
                .readTree(export("--format", "geojson", "--mmsi", "211000001", "--from", Voyage.at(55)))
                .get("features");
        assertThat(features).hasSize(1);
        assertThat(features.at("/0/geometry/coordinates")).hasSize(5);
    }

    @Test
    void aWrongRequestIsRefusedAndLeavesNoFile() {
        assertThat(SharedService.cli("", "export", "-o", folder.resolve("x.doc"))
                        .err())
                .contains("names no format");
        assertThat(SharedService.cli("", "export", "--mmsi", "7", "-o", folder.resolve("x.ttl"))
                        .err())
                .contains("Only tracks");
        assertThat(SharedService.cli("", "export", "-o", folder.resolve("none/x.csv"))
                        .err())
                .contains("its folder does not exist");
        assertThat(folder).isEmptyDirectory();
    }
}
