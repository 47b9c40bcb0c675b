package org.pelorus.server.operations;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;
import static org.pelorus.server.Api.json;
import static org.pelorus.server.Voyage.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pelorus.ingest.format.ReadOptions;
import org.pelorus.ingest.format.Tally;
import org.pelorus.ingest.input.AisInput;
import org.pelorus.ingest.kafka.Brokers;
import org.pelorus.ingest.kafka.RecordCodec;
import org.pelorus.ingest.kafka.ReportTopic;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.ReportSink;
import org.pelorus.server.Api;
import org.pelorus.server.Cli;
import org.pelorus.server.OwnService;
import org.pelorus.server.Voyage;
import org.pelorus.server.alerts.Outcome;

/** The folder formats has what each release stored of the same voyages. docs/storage.md says how to add one. */
class BackupTest {
    private static final Path FORMATS =
            Path.of(System.getProperty("pelorus.checkout"), "server/src/test/resources/formats");

    /** At minute 150, one is inside a zone and one in port. */
    private static final List<String> ROWS = table(
                    new Voyage(211_000_001, 0, 0).is("RUNNER", 70, 100).sail(90, 12, 200),
                    new Voyage(211_000_002, 1, 1)
                            .is("CALLER", 80, 150)
                            .sail(0, 12, 30)
                            .lie(140)
                            .sail(180, 12, 30))
            .lines()
            .skip(1)
            .toList();

    private static final String FIRST_PART = table(ROWS.subList(0, 300));
    private static final String SECOND_PART = table(ROWS.subList(300, 400));

    private static List<String> undisturbed;

    @TempDir
    static Path folder;

    @BeforeAll
    static void storeAndBackUp() throws Exception {
        try (OwnService own = OwnService.with("original")) {
            Api api = own.api;
            api.addZone("'name':'Reef','noEntry':true,'maxDwell':'20m'", Voyage.box(0.45, -0.1, 0.6, 0.1));
            Map.of(
                            "/api/ports?source=own",
                            "{'type':'Feature','properties':{'name':'Haven'},'geometry':{'type':'Point','coordinates':[1,1.1]}}",
                            "/api/layers?source=wrecks",
                            "{'type':'Feature','properties':{'depth':12},'geometry':{'type':'Point','coordinates':[2,2]}}",
                            "/api/maps",
                            "{'title':'Watch','content':{'version':1,'bbox':[0,0,2,2]}}",
                            "/api/rules",
                            "{'name':'big','text':'Tanker(?v) -> Alert(?v)','enabled':false}",
                            "/data",
                            "<urn:x:a> a pel:Tanker [2020-01-01,UC) ; geo:asWKT 'POINT(1 2)'^^geo:wktLiteral .",
                            "/api/detections?source=Radar",
                            "time,lon,lat\n2020-01-01T00:00:00Z,9,9\n",
                            "/api/tokens",
                            "{'name':'vera','roles':['viewer']}")
                    .forEach((path, body) -> assertThat(catchThrowable(() -> assertThat(
                                            api.send("POST", path, body.replace('\'', '"'))
                                                    .statusCode())
                                    .isBetween(200, 201)))
                            .isNull());
            api.ingest(FIRST_PART);
            json(api.send(
                    "POST",
                    "/api/alerts/"
                            + api.alerts("type=zone-entry").get(0).get("id").asText() + "/ack",
                    "{\"comment\":\"Seen.\"}"));
            Path today = Files.createDirectories(Path.of("target/format"));
            assertThat(Cli.with(OwnService.environment("original"), "", "backup", today.resolve("database.dump"))
                            .err())
                    .isEmpty();
            List<String> records = new ArrayList<>();
            new AisInput(ReadOptions.DEFAULTS, new Recorder(records), new Tally())
                    .read("part", new ByteArrayInputStream((SECOND_PART + "no,row\n").getBytes(UTF_8)));
            Files.write(today.resolve("records.txt"), records);
            api.ingest(SECOND_PART);
            undisturbed = own.sql(Outcome.query(true));
        }
    }

    /** Each record as its key, a space, and its value in Base64. */
    private record Recorder(List<String> lines) implements ReportSink {
        @Override
        public void accept(Report report) {
            lines.add(new String(RecordCodec.key(report.mmsi()), UTF_8) + " "
                    + Base64.getEncoder().encodeToString(RecordCodec.encode(report, 0)));
        }

        @Override
        public void reject(Rejection rejection) {
            lines.add(" " + Base64.getEncoder().encodeToString(RecordCodec.encode(rejection)));
        }
    }

    static Stream<Path> formats() throws IOException {
        return Stream.concat(Stream.of(Path.of("target/format")), Files.list(FORMATS));
    }

    @ParameterizedTest
    @MethodSource("formats")
    void aBackupOpensWholeAndGoesOnWithTheRecordsThatWaited(Path format) throws Exception {
        String name = "restored_" + format.getFileName();
        Cli restore = Cli.with(OwnService.environment(name), "", "restore", format.resolve("database.dump"));
        assertThat(restore.out()).as(restore.err()).startsWith("Restored 2 vessels");
        try (var producer = new KafkaProducer<>(
                ReportTopic.ensure(Brokers.at(OwnService.KAFKA.address()), name, 4)
                        .clientSettings(),
                new ByteArraySerializer(),
                new ByteArraySerializer())) {
            for (String line : Files.readAllLines(format.resolve("records.txt"))) {
                String[] parts = line.split(" ");
                producer.send(new ProducerRecord<>(
                        name, parts[0].getBytes(UTF_8), Base64.getDecoder().decode(parts[1])));
            }
        }
        try (OwnService own = OwnService.with(name)) {
            await().atMost(Duration.ofMinutes(1)).until(() -> own.api.count("*", "?p a pel:Position") == ROWS.size());
            assertThat(own.api.ingest(table(ROWS)).get("duplicates").asInt()).isEqualTo(ROWS.size());
            assertThat(own.sql(Outcome.query(true))).isEqualTo(undisturbed);
            assertThat(own.api
                            .alerts("type=zone-entry")
                            .get(0)
                            .at("/acknowledged/comment")
                            .asText())
                    .isEqualTo("Seen.");
            assertThat(own.api.select("SELECT ?depth { [] layer:depth ?depth }"))
                    .containsExactly("12");
            assertThat(own.api.select(
                            "SELECT ?t { <urn:x:a> a pel:Vessel ?t ; geo:sfEquals 'POINT(1 2)'^^geo:wktLiteral }"))
                    .containsExactly("[2020-01-01T00:00:00Z,UC)");
            for (var kept : Map.of(
                            "detections",
                            "Radar",
                            "maps",
                            "Watch",
                            "rules/big",
                            "Tanker",
                            "tokens",
                            "vera",
                            "audit",
                            "acknowledged",
                            "rejections",
                            "no,row")
                    .entrySet()) {
                assertThat(own.api.get("/api/" + kept.getKey()).body()).contains(kept.getValue());
            }
        }
    }

    @Test
    void aDataDirectoryTakesABackupOnceAndNothingElse() throws Exception {
        Path data = folder.resolve("data");
        Path backup = Path.of("target/format/database.dump");
        Path cut = Files.write(
                folder.resolve("cut.dump"),
                Arrays.copyOf(Files.readAllBytes(backup), (int) Files.size(backup) - 3_000));
        assertThat(Cli.run("backup", folder.resolve("none.dump"), "--data-dir", data)
                        .err())
                .contains("There is no database");
        assertThat(Cli.run("restore", "pom.xml", "--data-dir", data).err()).contains("is not a backup");
        assertThat(Cli.run("restore", cut, "--data-dir", data).exitCode()).isEqualTo(1);
        assertThat(Cli.run("restore", backup, "--data-dir", data).out()).startsWith("Restored 2 vessels");
        assertThat(Cli.run("restore", backup, "--data-dir", data).err()).contains("tables already");
    }
}
