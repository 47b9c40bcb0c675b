package org.pelorus.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pelorus.server.SharedService.cli;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.embedded.Loopback;
import org.pelorus.server.Api;
import org.pelorus.server.Cli;
import org.pelorus.server.SharedService;

class ClientCommandsTest {
    private static final String CSV =
            "mmsi,time,lon,lat,sog,name\n211000001,2024-01-01T10:00:00Z,8.5,54,12.5,ANNA\n2190064,2024-01-01T10:00:00Z,9,55,0,BJØRN\n";
    private static final String SPEEDS =
            "SELECT ?vessel ?name ?knots { ?vessel pel:hasName ?name ; pel:hasLocation/pel:hasSpeed ?knots } ORDER BY ?name";

    @TempDir
    Path folder;

    @BeforeEach
    void empty() throws Exception {
        SharedService.emptied();
    }

    @Test
    void ingestsStandardInputAndPrintsATable() {
        assertThat(cli(CSV + "oops\n", "ingest", "-"))
                .isEqualTo(
                        new Cli(
                                0,
                                "standard input (csv, 4 lines): 2 positions stored, 0 duplicates, 2 vessels.\n",
                                "standard input: 1 line rejected (1 bad-row):\n  standard input:4: the table has 6 columns, and this row 1\n"));
        assertThat(cli("", "query", SPEEDS)).isEqualTo(new Cli(0, """
                vessel              name   knots
                ------------------  -----  -----
                <vessel/211000001>  ANNA    12.5
                <vessel/2190064>    BJØRN    0.0
                """, "2 rows\n"));
    }

    @Test
    void aFolderMayHoldOtherFilesButABadOneFailsTheCommandAfterTheRest() throws Exception {
        Files.writeString(folder.resolve("README"), "Recorded at the pier");
        Files.writeString(folder.resolve(".hidden"), "\0\0\0\0");
        Files.writeString(Files.createDirectory(folder.resolve("sub")).resolve("b.dat"), CSV);
        Cli first = cli("", "ingest", folder, "--json");
        assertThat(first.json())
                .extracting(summary -> summary.get("stored").asInt())
                .containsExactly(2);
        assertThat(first.err()).contains("README", "passed over").doesNotContain("hidden");

        Files.writeString(folder.resolve("a.csv"), CSV.replace("2024-01-01T", "01/02/2024 "));
        Cli second = cli("", "ingest", folder);
        assertThat(second.exitCode()).isEqualTo(1);
        assertThat(second.err()).contains("a.csv", "--date-order");
        assertThat(second.out()).contains("b.dat");
        assertThat(cli("", "ingest", folder.resolve("a.csv"), "--date-order", "dmy", "--speed", "1000")
                        .out())
                .contains("2 positions stored");
    }

    @Test
    void queryWritesEachFormatAndExplains() throws Exception {
        cli(CSV, "ingest", "-");
        Path file = Files.writeString(folder.resolve("speeds.rq"), SPEEDS, StandardCharsets.UTF_16);
        assertThat(cli("", "query", "-f", file, "--format", "csv").out())
                .startsWith("vessel,name,knots\r\nhttps://w3id.org/pelorus/id/vessel/211000001,ANNA,12.5\r\n");
        assertThat(cli(SPEEDS, "query", "-", "--format", "json").json().get(0).at("/results/bindings"))
                .hasSize(2);
        assertThat(cli("", "query", SPEEDS, "--format", "geojson").json().get(0).get("features"))
                .hasSize(2);
        assertThat(cli("", "query", "DESCRIBE <vessel/211000001>").out()).contains("pel:hasName \"ANNA\"");
        assertThat(cli("", "query", "ASK { ?v a pel:Tanker }").out()).isEqualTo("false\n");
        assertThat(cli("", "query", "--explain", SPEEDS).out()).containsSubsequence("SQL:", "SELECT", "Plan:", "cost=");
        assertThat(cli("", "query", SPEEDS, "--format", "turtle").exitCode()).isEqualTo(2);
    }

    @Test
    void aSyntaxErrorIsShownInItsLine() {
        assertThat(cli("", "query", "SELECT * { ?s ?p }")).isEqualTo(new Cli(1, "", """
                Syntax error at line 1, column 18: "}" is not expected here
                  SELECT * { ?s ?p }
                                   ^
                """));
    }

    @Test
    void whatTheSimulatorWritesIsStoredAsSimulated() throws Exception {
        Path file = folder.resolve("traffic.nmea.gz");
        assertThat(Cli.run("simulate", file, "--vessels", "10", "--duration", "10m")
                        .exitCode())
                .isZero();
        Api api = SharedService.emptied();
        assertThat(cli("", "ingest", "--json", file).json().get(0).get("rejected"))
                .isEmpty();
        assertThat(api.select("SELECT DISTINCT ?simulated { ?vessel pel:isSimulated ?simulated }"))
                .containsExactly("true");
    }

    @ParameterizedTest
    @ValueSource(strings = {"demo", "serve", "ingest", "query", "decode", "simulate", "doctor"})
    void everyCommandHasHelp(String command) {
        assertThat(Cli.run("--help").out()).contains("  " + command + " ");
        assertThat(Cli.run(command, "--help").out())
                .startsWith("Usage: pelorus " + command)
                .contains("-h, --help")
                .doesNotContain("${");
    }

    @Test
    void decodeNeedsNoService() {
        assertThat(Cli.with(Map.of(), CSV, "decode", "-").out().lines().toList().get(1))
                .isEqualTo("""
                {"mmsi":"002190064","time":"2024-01-01T10:00:00Z","kind":"vessel","lon":9.0,"lat":55.0,"speed":0.0,"name":"BJØRN"}""");
    }

    @Test
    void failuresExitWith1AndWrongUsageWith2() throws Exception {
        String nowhere = "http://127.0.0.1:" + Loopback.freePort();
        assertThat(Cli.run("query", "--url", nowhere, "ASK {}"))
                .satisfies(run -> assertThat(run.err()).startsWith("No service answers at " + nowhere))
                .extracting(Cli::exitCode)
                .isEqualTo(1);
        assertThat(cli("", "ingest", "absent.csv"))
                .isEqualTo(new Cli(1, "", "There is no file or folder absent.csv.\n"));
        assertThat(Stream.of(
                        Cli.run(),
                        Cli.run("sail"),
                        Cli.run("query"),
                        Cli.run("ingest"),
                        Cli.run("decode", "-", "--column", "colour=1"),
                        Cli.run("ingest", "-", "--speed", "0"),
                        Cli.run("serve", "--port", "70000"),
                        Cli.run("simulate", "--vessels", "0")))
                .allSatisfy(run ->
                        assertThat(run).extracting(Cli::exitCode, Cli::out).containsExactly(2, ""));
    }

    @Test
    void doctorSaysWhatIsThereAndWhatIsNot() throws Exception {
        Cli well = cli("", "doctor", "--data-dir", folder);
        assertThat(well.out())
                .containsSubsequence(
                        "ok    Java", "ok    PostGIS", "ok    Kafka", "ok    Data", "ok    Service  running at");
        assertThat(well.exitCode()).isZero();
        Cli ill = cli("", "doctor", "--db", "jdbc:postgresql://127.0.0.1:" + Loopback.freePort() + "/ais");
        assertThat(ill.out()).contains("FAIL  PostGIS  PostgreSQL does not answer");
        assertThat(ill.exitCode()).isEqualTo(1);
    }
}
