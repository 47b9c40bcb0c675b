package org.pelorus.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.function.Consumer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A Kafka broker with its own KRaft controller, in this process, on loopback and free ports. */
public final class EmbeddedKafka implements AutoCloseable {
    private static final int NODE = 1;
    private static final String CONTROLLER = "CONTROLLER";

    private static final String SINGLE_NODE_SETTINGS = """
            process.roles = broker,controller
            listener.security.protocol.map = PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT
            auto.create.topics.enable = false
            offsets.topic.replication.factor = 1
            offsets.topic.num.partitions = 1
            group.initial.rebalance.delay.ms = 0
            # With no replica, only the disk can make an acknowledged record outlive a power cut.
            log.flush.interval.messages = 1
            log.segment.bytes = 134217728
            log.cleaner.dedupe.buffer.size = 4194304
            num.network.threads = 2
            num.io.threads = 4
            # No peer to wait for: these decide how long a start takes, above all after a crash.
            controller.quorum.election.timeout.ms = 100
            controller.quorum.election.backoff.max.ms = 100
            broker.heartbeat.interval.ms = 250
            """;

    private final KafkaRaftServer server;
    private final String address;

    private EmbeddedKafka(KafkaRaftServer server, String address) {
        this.server = server;
        this.address = address;
    }

    /** Formats the folder where it is new, and returns once the broker takes requests. */
    public static EmbeddedKafka start(Path folder) {
        return start(folder, 0);
    }

    /** On a given port, where 0 takes a free one. */
    public static EmbeddedKafka start(Path folder, int port) {
        return start(folder, port, settings -> {});
    }

    /** With a last word on the broker's settings. */
    public static EmbeddedKafka start(Path folder, int port, Consumer<Properties> adjustment) {
        try {
            String logs = Files.createDirectories(folder).toAbsolutePath().toString();
            if (logs.contains(",")) {
                throw new IOException("it takes the comma in that path for a separator");
            }
            if (!Files.exists(folder.resolve("meta.properties"))) {
                format(logs);
            }
            List<Integer> ports = Loopback.freePorts(2);
            String broker = Loopback.HOST + ":" + (port == 0 ? ports.get(0) : port);
            String controller = Loopback.HOST + ":" + ports.get(1);
            Properties settings = new Properties();
            settings.load(new StringReader(SINGLE_NODE_SETTINGS));
            settings.setProperty("node.id", Integer.toString(NODE));
            settings.setProperty("log.dirs", logs);
            settings.setProperty("listeners", "PLAINTEXT://%s,%s://%s".formatted(broker, CONTROLLER, controller));
            settings.setProperty("controller.listener.names", CONTROLLER);
            settings.setProperty("controller.quorum.voters", NODE + "@" + controller);
            adjustment.accept(settings);
            KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
            server.startup();
            return new EmbeddedKafka(server, broker);
        } catch (Exception e) {
            throw new StartupException("Kafka could not be started in %s: %s".formatted(folder, e.getMessage()), e);
        }
    }

    private static void format(String logs) throws Exception {
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                .setNodeId(NODE)
                .setClusterId(Uuid.randomUuid().toString())
                .setControllerListenerName(CONTROLLER)
                .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                .setMetadataLogDirectory(logs)
                .addDirectory(logs)
                .run();
    }

    /** The broker's {@code host:port}. */
    public String address() {
        return address;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }
}
