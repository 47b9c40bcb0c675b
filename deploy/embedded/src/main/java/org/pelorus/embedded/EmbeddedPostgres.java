package org.pelorus.embedded;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A private PostgreSQL cluster with PostGIS, on loopback and a free port, behind generated passwords.
 *
 * <p>Its folder holds {@code cluster/}, the passwords, the server's log and {@code psql.env}. The server is started
 * again if it dies, and stops when this object is closed or this process dies.
 */
public final class EmbeddedPostgres implements AutoCloseable {
    private static final String OWNER = "pelorus";
    private static final String READER = "pelorus_reader";
    private static final Duration RECOVERY_PATIENCE = Duration.ofMinutes(10);
    private static final Duration RESTART_PAUSE = Duration.ofSeconds(1);
    private static final int START_ATTEMPTS = 5;

    /** Written once into the cluster's own configuration, where an administrator may change them. */
    private static final String TUNING = """

            # Pelorus
            shared_buffers = %sMB
            work_mem = 32MB
            maintenance_work_mem = 256MB
            max_wal_size = 4GB
            checkpoint_timeout = 15min
            random_page_cost = 1.1
            autovacuum_naptime = 10s          # statistics soon after a file is loaded
            max_locks_per_transaction = 1024  # a query locks every partition that it cannot rule out
            dynamic_shared_memory_type = sysv # containers give /dev/shm too little for parallel queries
            timezone = 'UTC'
            log_timezone = 'UTC'
            log_checkpoints = off
            """;

    private static final Logger LOG = LoggerFactory.getLogger(EmbeddedPostgres.class);

    private final ClusterCommands commands;
    private final Path home;
    private final int port;
    private final String ownerPassword;
    private final String readerPassword;
    private volatile Process server;
    private boolean closed;

    private EmbeddedPostgres(ClusterCommands commands, Path home, int port, String ownerPassword, String readerPassword)
            throws IOException {
        this.commands = commands;
        this.home = home;
        this.port = port;
        this.ownerPassword = ownerPassword;
        this.readerPassword = readerPassword;
        this.server = spawn();
    }

    private Process spawn() throws IOException {
        return commands.server(
                        home.resolve("cluster"), List.of("-h", Loopback.HOST, "-p", Integer.toString(port), "-k", ""))
                .redirectOutput(ProcessBuilder.Redirect.appendTo(
                        home.resolve("postgres.log").toFile()))
                .start();
    }

    /** On the same port, so that every pool finds it again. It cannot start until the last one's backends have ended. */
    private void restartWheneverItEnds() {
        try {
            while (true) {
                int code = server.waitFor();
                Thread.sleep(RESTART_PAUSE.toMillis());
                synchronized (this) {
                    if (closed) {
                        return;
                    }
                    LOG.warn(
                            "PostgreSQL has ended with the code {}, and is started again; see {}.",
                            code,
                            home.resolve("postgres.log"));
                    restart();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void restart() throws InterruptedException {
        try {
            LeftoverServer.stop(home.resolve("cluster"));
            server = spawn();
        } catch (IOException | StartupException e) {
            LOG.error("PostgreSQL cannot be started again: {}", e.getMessage(), e);
        }
    }

    /** The owner's address of the cluster in a folder, as the service that runs it has left it. */
    public static String runningIn(Path folder) throws IOException {
        Matcher port = Pattern.compile("PGPORT=(\\d+)").matcher(Files.readString(folder.resolve("psql.env")));
        if (!port.find()) {
            throw new IOException(folder.resolve("psql.env") + " names no port.");
        }
        return url(
                Integer.parseInt(port.group(1)),
                OWNER,
                OWNER,
                Files.readString(folder.resolve("owner.password")).strip());
    }

    /** Creates the cluster where there is none, and returns once it takes connections. */
    public static EmbeddedPostgres start(Path folder) {
        try {
            Path home = Files.createDirectories(folder).toAbsolutePath();
            Path cluster = home.resolve("cluster");
            ClusterCommands commands = new ClusterCommands(installationFor(home).bin());
            String ownerPassword = password(home.resolve("owner.password"));
            String readerPassword = password(home.resolve("reader.password"));
            if (!Files.exists(cluster)) {
                initialise(commands, cluster, ownerPassword);
            }
            LeftoverServer.stop(cluster);
            commands.handOver(cluster);
            return launch(commands, home, ownerPassword, readerPassword);
        } catch (IOException | SQLException e) {
            throw new StartupException(
                    "PostgreSQL could not be started in %s: %s".formatted(folder, e.getMessage()), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new StartupException("The start of PostgreSQL was interrupted.", e);
        }
    }

    /** The installation that a start in this folder would use; a {@link StartupException} says what is missing. */
    public static PostgresInstallation installationFor(Path folder) throws IOException {
        Path version = folder.resolve("cluster/PG_VERSION");
        return PostgresInstallation.choose(
                PostgresInstallation.all(),
                Files.exists(version)
                        ? OptionalInt.of(
                                Integer.parseInt(Files.readString(version).strip()))
                        : OptionalInt.empty());
    }

    private static String password(Path file) throws IOException {
        if (!Files.exists(file)) {
            writeSecret(file, UUID.randomUUID().toString().replace("-", ""));
        }
        return Files.readString(file).strip();
    }

    private static void writeSecret(Path file, String text) throws IOException {
        Path draft = Files.createTempFile(file.getParent(), "secret", null);
        Files.writeString(draft, text + "\n", StandardOpenOption.SYNC);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Works in a folder of its own and renames it, so that a first start cut short leaves no half cluster. */
    private static void initialise(ClusterCommands commands, Path cluster, String password)
            throws IOException, InterruptedException {
        Path draft = Files.createTempDirectory(cluster.getParent(), "initdb");
        commands.handOver(draft);
        run(
                commands.tool(
                        draft,
                        "initdb",
                        List.of("--username=" + OWNER, "--auth=reject", "--encoding=UTF8", "--locale=C")),
                "");
        // Through standard input, so that the password is in no argument and in no file that another user may read.
        run(
                commands.tool(draft, "postgres", List.of("--single", "-c", "exit_on_error=on", "postgres")),
                "ALTER ROLE %s PASSWORD '%s'\nCREATE DATABASE %1$s\nCREATE ROLE %3$s LOGIN\n"
                        .formatted(OWNER, password, READER));
        Files.writeString(draft.resolve("pg_hba.conf"), "host all all %s/32 scram-sha-256\n".formatted(Loopback.HOST));
        Files.writeString(
                draft.resolve("postgresql.conf"), TUNING.formatted(bufferMegabytes()), StandardOpenOption.APPEND);
        Files.move(draft, cluster, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Each live vessel keeps a page of two indexes in use. An eighth of the memory, within bounds. */
    private static long bufferMegabytes() {
        long memory =
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
        return Math.max(512, Math.min(2_048, (memory / 8) >> 20));
    }

    private static void run(ProcessBuilder tool, String input) throws IOException, InterruptedException {
        Process process = tool.start();
        try (OutputStream in = process.getOutputStream()) {
            in.write(input.getBytes(UTF_8));
        }
        String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(complaint(printed));
        }
    }

    /** Tries more than once: the port can be taken meanwhile, and a killed server's backends need a moment to go. */
    private static EmbeddedPostgres launch(
            ClusterCommands commands, Path home, String ownerPassword, String readerPassword)
            throws IOException, InterruptedException, SQLException {
        Path log = home.resolve("postgres.log");
        if (Files.exists(log)) {
            Files.move(log, home.resolve("postgres.log.1"), StandardCopyOption.REPLACE_EXISTING);
        }
        for (int attempt = 1; attempt <= START_ATTEMPTS; attempt++) {
            int port = Loopback.freePort();
            EmbeddedPostgres postgres = new EmbeddedPostgres(commands, home, port, ownerPassword, readerPassword);
            try {
                if (postgres.awaitConnections()) {
                    writeSecret(
                            home.resolve("psql.env"),
                            "export PGHOST=%s PGPORT=%s PGDATABASE=%s PGUSER=%3$s PGPASSWORD=%s"
                                    .formatted(Loopback.HOST, port, OWNER, ownerPassword));
                    Thread keeper = new Thread(postgres::restartWheneverItEnds, "postgres-keeper");
                    keeper.setDaemon(true);
                    keeper.start();
                    return postgres;
                }
            } catch (IOException | InterruptedException | SQLException e) {
                postgres.close();
                throw e;
            }
            Thread.sleep(500);
        }
        throw new IOException(complaint(Files.readString(log, ISO_8859_1)));
    }

    /** False where the server ended instead. */
    private boolean awaitConnections() throws InterruptedException, SQLException {
        Instant deadline = Instant.now().plus(RECOVERY_PATIENCE);
        while (server.isAlive()) {
            try (Connection connection = DriverManager.getConnection(ownerUrl());
                    Statement statement = connection.createStatement()) {
                statement.execute("""
                        DO $$ BEGIN IF NOT pg_is_in_recovery() THEN
                            ALTER ROLE %1$s PASSWORD '%2$s';
                            ALTER ROLE %1$s SET temp_file_limit = '10GB';
                        END IF; END $$""".formatted(READER, readerPassword));
                return true;
            } catch (SQLException e) {
                String state = String.valueOf(e.getSQLState());
                boolean stillStarting = state.startsWith("08") || state.startsWith("57P");
                if (!stillStarting || Instant.now().isAfter(deadline)) {
                    throw e;
                }
                Thread.sleep(50);
            }
        }
        return false;
    }

    private static String complaint(String printed) {
        return printed.lines()
                .filter(line -> line.contains("FATAL") || line.contains("error:"))
                .findFirst()
                .orElse(printed.strip());
    }

    /** Connects as the owner of the database. The URL holds the password. */
    public String ownerUrl() {
        return ownerUrl(OWNER);
    }

    /** Connects to another database of this cluster, as its superuser. */
    public String ownerUrl(String database) {
        return url(port, database, OWNER, ownerPassword);
    }

    /** Connects as a role that has no rights but those that it is granted. */
    public String readerUrl() {
        return url(port, OWNER, READER, readerPassword);
    }

    private static String url(int port, String database, String user, String password) {
        return "jdbc:postgresql://%s:%s/%s?sslmode=disable&user=%s&password=%s"
                .formatted(Loopback.HOST, port, database, user, password);
    }

    /** Ends all sessions, and waits for the shutdown checkpoint. */
    @Override
    public synchronized void close() throws IOException {
        closed = true;
        server.getOutputStream().close();
        server.onExit().join();
    }
}
