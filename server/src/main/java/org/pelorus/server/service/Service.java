package org.pelorus.server.service;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.Detection;
import org.pelorus.alerts.delivery.AlertTopic;
import org.pelorus.alerts.delivery.Deliveries;
import org.pelorus.alerts.delivery.LiveUpdates;
import org.pelorus.alerts.delivery.Receiver;
import org.pelorus.alerts.delivery.Webhook;
import org.pelorus.alerts.rule.Rules;
import org.pelorus.embedded.DataDirectory;
import org.pelorus.embedded.EmbeddedKafka;
import org.pelorus.embedded.EmbeddedPostgres;
import org.pelorus.embedded.StartupException;
import org.pelorus.federation.rule.RuleRunner;
import org.pelorus.federation.rule.ShippedRules;
import org.pelorus.ingest.feed.FeedRegistry;
import org.pelorus.ingest.kafka.Brokers;
import org.pelorus.ingest.kafka.ReportPublisher;
import org.pelorus.ingest.kafka.ReportTopic;
import org.pelorus.ingest.kafka.TopicRecord;
import org.pelorus.server.access.Keyring;
import org.pelorus.trajectory.chore.Chores;
import org.pelorus.trajectory.chore.Presence;
import org.pelorus.trajectory.consumer.StorageProgress;
import org.pelorus.trajectory.consumer.Vitals;
import org.pelorus.trajectory.consumer.Writers;
import org.pelorus.trajectory.database.Database;
import org.pelorus.trajectory.database.DatabaseAddress;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.retention.Retention;
import org.pelorus.trajectory.store.PositionCounts;
import org.pelorus.trajectory.upload.Uploads;

/** All of Pelorus but its HTTP routes: storage, consumers and the query engine. */
public final class Service implements AutoCloseable {
    private static final Duration JOINING_TIME = Duration.ofSeconds(60);

    /** For the chores, the rules, the topics, the live updates and sensing. */
    private static final int BACKGROUND_CONNECTIONS = 13;

    /** Loading the mappings takes seconds of one processor, so it goes on beside the rest of the start. */
    private record Store(Database database, FutureTask<Queries> queries) {}

    private final Resources resources;
    private final Settings settings;
    private final Store store;
    private final Brokers brokers;
    private final Writers writers;
    private final Uploads uploads;
    private final Vitals vitals;
    private final Keyring keyring;
    private final Bulletin bulletin;
    private final FeedRegistry feeds;
    private final Detection detection;
    private final Chores chores;
    private final Sensing sensing;
    private final Deliveries deliveries;
    private final LiveUpdates liveUpdates;
    private final Rules rules;
    private final RuleRunner ruleRunner;

    private Service(Settings settings, Resources resources, Store store, ReportTopic topic) throws SQLException {
        this.settings = settings;
        this.resources = resources;
        this.store = store;
        this.brokers = topic.brokers();
        DataSource database = store.database.owner();
        this.keyring = resources.keep(new Keyring(store.database));
        requireALogin();
        List<Receiver> receivers = receivers(settings.alerts(), topic);
        this.deliveries = resources.keep(new Deliveries(receivers, database));
        this.liveUpdates = resources.keep(new LiveUpdates(store.database.requests()).start());
        this.rules = new Rules(store.database.requests());
        this.ruleRunner = resources.keep(new RuleRunner(
                database, () -> queries().refreshed(store.database.ruleReaders()), settings.queryTimeout()));
        this.detection = new Detection(settings.alerts().thresholds());
        StorageProgress progress = new StorageProgress(topic, database);
        Presence presence = resources.keep(new Presence(store.database));
        this.chores = resources.keep(new Chores(detection.chores(), database, progress::awaitBacklog, presence));
        this.sensing = new Sensing(database, detection.matching(), progress::awaitBacklog);
        if (has(Duty.ANALYSIS)) {
            sensing.start(
                    resources.keep(new DetectionTopic(topic.brokers(), settings.detectionTopic(), database, sensing)));
            resources.keep(sensing);
            new Rules(database)
                    .install(ShippedRules.all(), settings.federation().rules());
            deliveries.start();

            resources.keep(new Retention(
                            settings.operation().retention(),
                            database,
                            progress::awaitBacklog,
                            receivers.stream().map(Receiver::name).toList())
                    .start());
        }
        this.writers = resources.keep(Writers.start(
                topic,
                store.database,
                detection.analysis(),
                has(Duty.WRITERS) ? settings.writers() : 0,
                settings.kafka() == null));
        if (has(Duty.ANALYSIS)) {
            chores.start(writers::areLagging);
        }
        this.uploads = new Uploads(resources.keep(new ReportPublisher(topic)), progress, chores);
        this.vitals = resources.keep(new Vitals(topic, store.database.probes()).start());
        if (!writers.awaitJoined(JOINING_TIME)) {
            throw new StartupException("The consumers could not join their group at %s: %s"
                    .formatted(topic.brokers(), writers.trouble().orElse("Kafka does not answer.")));
        }
        ReportPublisher patient = resources.keep(ReportPublisher.patient(topic));
        this.feeds = resources.keep(new FeedRegistry(
                has(Duty.FEEDS) ? settings.feeds() : List.of(),
                () -> patient.begin(TopicRecord.NO_UPLOAD),
                InstantSource.system()));
        this.bulletin = new Bulletin(
                feeds, presence, has(Duty.ANALYSIS), () -> writers.trouble().or(chores::trouble));
        presence.start(bulletin::own);
    }

    private void requireALogin() throws SQLException {
        if (!settings.access().login()) {
            return;
        }
        keyring.start();
        if (keyring.isEmpty() && settings.access().oidc() == null) {
            throw new StartupException(("On %s Pelorus needs authentication, and there is no token yet. Make one with "
                            + "\"pelorus token create NAME --role admin\" and the same --data-dir, --db or --config; or set --oidc-issuer.")
                    .formatted(settings.host()));
        }
    }

    public boolean has(Duty duty) {
        return settings.operation().duties().contains(duty);
    }

    public boolean runsQueries() {
        return settings.operation().runsQueries();
    }

    private static List<Receiver> receivers(AlertSettings alerts, ReportTopic reports) {
        return Stream.<Receiver>concat(
                        Stream.of(new AlertTopic(reports.brokers(), alerts.topic())),
                        alerts.webhooks().stream().map(Webhook::new))
                .toList();
    }

    /**
     * Returns once it stores; {@link #queries} waits until it can answer. A start that fails leaves nothing running.
     *
     * @param onLocked told of the data directory as soon as it is this service's
     */
    public static Service start(Settings settings, Consumer<DataDirectory> onLocked) throws IOException {
        Resources resources = new Resources();
        try {
            DataDirectory directory =
                    settings.needsDataDirectory() ? resources.keep(DataDirectory.lock(settings.dataDirectory())) : null;
            if (directory != null) {
                onLocked.accept(directory);
            }
            FutureTask<ReportTopic> topic = new FutureTask<>(() -> openTopic(settings, directory, resources));
            Thread kafkaStart = new Thread(topic, "kafka-start");
            kafkaStart.start();
            Store store;
            try {
                store = openStore(settings, directory, resources);
            } finally {
                kafkaStart.join();
            }
            return new Service(settings, resources, store, topic.get());
        } catch (IOException | RuntimeException e) {
            resources.close();
            throw e;
        } catch (ExecutionException | SQLException | InterruptedException e) {
            resources.close();
            throw new IOException((e instanceof ExecutionException ? requireNonNull(e.getCause()) : e).getMessage(), e);
        }
    }

    private static ReportTopic openTopic(Settings settings, @Nullable DataDirectory directory, Resources resources)
            throws IOException {
        Brokers brokers = settings.brokers() != null
                ? settings.brokers()
                : Brokers.at(resources
                        .keep(EmbeddedKafka.start(requireNonNull(directory).kafka()))
                        .address());
        return ReportTopic.ensure(brokers, settings.topic(), settings.partitions());
    }

    private static Store openStore(Settings settings, @Nullable DataDirectory directory, Resources resources)
            throws IOException {
        String owner = settings.database();
        String reader = settings.databaseReader();
        if (owner == null) {
            EmbeddedPostgres postgres = resources.keep(
                    EmbeddedPostgres.start(requireNonNull(directory).postgres()));
            owner = postgres.ownerUrl();
            reader = postgres.readerUrl();
        }
        Database database = resources.keep(Database.open(
                new DatabaseAddress(owner),
                reader == null ? null : new DatabaseAddress(reader),
                settings.writers()
                        + BACKGROUND_CONNECTIONS
                        + settings.alerts().webhooks().size()
                        + settings.federation().tables().size(),
                settings.concurrentQueries()));
        FutureTask<Queries> queries =
                new FutureTask<>(() -> new Queries(settings.graph(), settings.federation(), database));
        if (settings.operation().runsQueries()) {
            new Thread(queries, "mappings").start();
        }
        return new Store(database, queries);
    }

    /** Why it cannot do its work at present. */
    public Optional<String> trouble() {
        return vitals.databaseTrouble()
                .or(vitals::kafkaTrouble)
                .or(writers::trouble)
                .or(vitals::standstill)
                .or(chores::trouble);
    }

    /** What an administrator must hear of though this process works: a loss in the last day, or another's trouble. */
    public Optional<String> warning() {
        return vitals.reading()
                .filter(last -> last.lostAt() != null
                        && last.lostAt().isAfter(Instant.now().minus(Duration.ofDays(1))))
                .map(last -> "Kafka has dropped %s records that were never stored; the last loss was noticed at %s."
                        .formatted(last.lost(), last.lostAt()))
                .or(sensing::trouble)
                .or(bulletin::troubleElsewhere);
    }

    public Settings settings() {
        return settings;
    }

    /** The private broker too. */
    public Brokers brokers() {
        return brokers;
    }

    public Database database() {
        return store.database;
    }

    /** Only where it {@link #runsQueries}. */
    public Queries queries() {
        try {
            return store.queries.get();
        } catch (ExecutionException e) {
            throw new StartupException(
                    String.valueOf(requireNonNull(e.getCause()).getMessage()), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new StartupException("The start was interrupted.", e);
        }
    }

    /** Rules run from now on, since they may name the data sets by this address. */
    public void servedAt(URI address) {
        if (runsQueries()) {
            queries().endpoints().servedAt(address);
        }
        if (has(Duty.ANALYSIS)) {
            ruleRunner.start(writers::areLagging);
        }
    }

    public Rules rules() {
        return rules;
    }

    public Sensing sensing() {
        return sensing;
    }

    public Uploads uploads() {
        return uploads;
    }

    /** Returns once the span is analysed anew, and gives the number of vessels in it. */
    public int reprocess(Span span) throws SQLException {
        return detection.analysis().reprocess(span, store.database.owner(), chores);
    }

    public Vitals vitals() {
        return vitals;
    }

    public Keyring keyring() {
        return keyring;
    }

    public Bulletin bulletin() {
        return bulletin;
    }

    public Deliveries deliveries() {
        return deliveries;
    }

    public LiveUpdates liveUpdates() {
        return liveUpdates;
    }

    public FeedRegistry feeds() {
        return feeds;
    }

    public int vesselsInMemory() {
        return writers.vesselsInMemory();
    }

    public PositionCounts positionsSinceStart() {
        return writers.counts();
    }

    @Override
    public void close() {
        resources.close();
    }
}
