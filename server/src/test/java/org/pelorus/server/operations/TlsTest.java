package org.pelorus.server.operations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyStore;
import java.sql.DriverManager;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pelorus.embedded.EmbeddedKafka;
import org.pelorus.embedded.EmbeddedPostgres;
import org.pelorus.embedded.Loopback;
import org.pelorus.server.Cli;
import org.pelorus.server.OwnService;
import org.pelorus.server.cli.ParsedSettings;
import org.pelorus.server.service.Service;
import org.pelorus.trajectory.database.Sql;

class TlsTest {
    private static final String PASSWORD = "hush-hush";
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";

    @TempDir
    Path folder;

    @Test
    void httpKafkaAndPostgresAllGoByTls() throws Exception {
        makeCertificate();
        Path certificate = folder.resolve("certificate.pem");
        int port = Loopback.freePort();
        try (var postgres = EmbeddedPostgres.start(folder.resolve("postgres"));
                var kafka =
                        EmbeddedKafka.start(folder.resolve("kafka"), 0, settings -> listenWithSasl(settings, port))) {
            turnOnTls(postgres);
            String[] flags = {
                "--port=0",
                "--tls-certificate=" + certificate,
                "--tls-key=" + folder.resolve("key.pem"),
                "--db="
                        + postgres.ownerUrl()
                                .replace("sslmode=disable", "sslmode=verify-full&sslrootcert=" + certificate),
                "--kafka=127.0.0.1:" + port,
                "--kafka-config=" + kafkaProperties(PASSWORD)
            };
            try (OwnService own = new OwnService(ParsedSettings.of(Map.of(), flags))) {
                assertThat(own.api.address()).hasScheme("https");
                Map<String, String> client = Map.of(
                        "PELORUS_URL", own.api.address().toString(), "PELORUS_CA_CERTIFICATE", certificate.toString());
                assertThat(Cli.with(client, "time,mmsi,lon,lat\n1700000000,970000001,1,1\n", "ingest", "-")
                                .exitCode())
                        .isZero();
                assertThat(Cli.with(client, "", "query", "--format=csv", "SELECT ?m { [] pel:hasMMSI ?m }")
                                .out())
                        .contains("970000001");
                assertThat(
                                own.sql(
                                        "SELECT DISTINCT ssl FROM pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE application_name LIKE 'pelorus%'"))
                        .containsExactly("t");
                await("the topic of alerts")
                        .atMost(Duration.ofMinutes(1))
                        .until(() -> own.service.deliveries().status().get(0).pending() == 0);
                assertThat(Cli.run("query", "--url", own.api.address(), "ASK {}")
                                .err())
                        .contains("--ca-certificate");
            }
            kafkaProperties("hush-wrong");
            assertThatThrownBy(() -> Service.start(ParsedSettings.of(Map.of(), flags), directory -> {}))
                    .hasMessageContaining("Authentication failed")
                    .hasMessageNotContaining("hush");
        }
    }

    private void makeCertificate() throws Exception {
        Path store = folder.resolve("store.p12");
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-alias",
                        "own",
                        "-keyalg",
                        "RSA",
                        "-dname",
                        "CN=127.0.0.1",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-storepass",
                        PASSWORD,
                        "-keystore",
                        store.toString())
                .start();
        assertThat(keytool.waitFor()).isZero();
        KeyStore keys = KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray());
        writePem("certificate.pem", "CERTIFICATE", keys.getCertificate("own").getEncoded());
        writePem(
                "key.pem",
                "PRIVATE KEY",
                keys.getKey("own", PASSWORD.toCharArray()).getEncoded());
    }

    private void writePem(String file, String label, byte[] content) throws IOException {
        Files.writeString(
                folder.resolve(file),
                "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
                        .formatted(label, Base64.getMimeEncoder().encodeToString(content)));
    }

    private void listenWithSasl(Properties settings, int port) {
        settings.merge("listeners", ",SASL_SSL://127.0.0.1:" + port, (old, added) -> old + "" + added);
        settings.merge("listener.security.protocol.map", ",SASL_SSL:SASL_SSL", (old, added) -> old + "" + added);
        settings.putAll(Map.of(
                "sasl.enabled.mechanisms",
                "PLAIN",
                "listener.name.sasl_ssl.plain.sasl.jaas.config",
                LOGIN + "user_pelorus=\"" + PASSWORD + "\";",
                "ssl.keystore.type",
                "PKCS12",
                "ssl.keystore.location",
                folder.resolve("store.p12").toString(),
                "ssl.keystore.password",
                PASSWORD));
    }

    private Path kafkaProperties(String password) throws IOException {
        return Files.writeString(
                folder.resolve("kafka.properties"), """
                security.protocol = SASL_SSL
                sasl.mechanism = PLAIN
                sasl.jaas.config = %s username="pelorus" password="%s";
                ssl.truststore.type = PEM
                ssl.truststore.location = %s
                """.formatted(LOGIN, password, folder.resolve("certificate.pem")));
    }

    private void turnOnTls(EmbeddedPostgres postgres) throws Exception {
        Path cluster = folder.resolve("postgres/cluster");
        for (var file :
                Map.of("certificate.pem", "server.crt", "key.pem", "server.key").entrySet()) {
            Path copy = Files.copy(folder.resolve(file.getKey()), cluster.resolve(file.getValue()));
            Files.setOwner(
                    Files.setPosixFilePermissions(copy, PosixFilePermissions.fromString("rw-------")),
                    Files.getOwner(cluster));
        }
        try (var connection = DriverManager.getConnection(postgres.ownerUrl())) {
            Sql.update(connection, "ALTER SYSTEM SET ssl = on");
            Sql.text(connection, "SELECT pg_reload_conf()");
            await().until(() -> Sql.text(connection, "SHOW ssl").equals("on"));
        }
    }
}
