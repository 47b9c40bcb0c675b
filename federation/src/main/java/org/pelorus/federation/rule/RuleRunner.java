package org.pelorus.federation.rule;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Sets;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.rule.Backlog;
import org.pelorus.alerts.rule.Classification;
import org.pelorus.alerts.rule.Matches;
import org.pelorus.alerts.rule.Rule;
import org.pelorus.alerts.rule.Rules;
import org.pelorus.federation.engine.QueryEngine;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.trajectory.chore.Workers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs each rule that has a backlog, on a thread of its own, so that none waits for another. A run on the whole fleet is heavy: while one rule makes it, the others take a few vessels at a time. */
public final class RuleRunner implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RuleRunner.class);
    private static final Duration PAUSE = Duration.ofSeconds(1);
    private static final Duration LONGEST_REST = Duration.ofSeconds(15);
    private static final int MOST_VESSELS = RuleQuery.MOST_NAMED;
    private static final int MOST_OF_A_FLEET = 200_000;

    /** For so long after a run on the whole fleet has failed, a rule takes a few vessels at a time. */
    private static final Duration CAUTION = Duration.ofHours(1);

    private static final Duration CLOCK_PRECISION = Duration.ofMinutes(1);

    /** A run asks about one span for all its vessels, so those of an old file go apart from those of a live feed. */
    private static final Duration ANY_SPREAD = Duration.ofDays(1);

    /** A rule that has caught up rests so many times as long as it has worked, which leaves the processors to others. */
    private static final int REST_PER_WORK = 20;

    /** Gives the engine once it has the layers and classes as they are now. */
    public interface Engines {
        QueryEngine current() throws IOException, SQLException;
    }

    private final DataSource database;
    private final Rules rules;
    private final Engines engines;
    private final Duration timeLimit;
    private final Map<Rule, Job> jobs = new ConcurrentHashMap<>();
    private final Semaphore fleetRun = new Semaphore(1, true);
    private final Workers workers = new Workers();

    public RuleRunner(DataSource database, Engines engines, Duration timeLimit) {
        this.database = database;
        this.rules = new Rules(database);
        this.engines = engines;
        this.timeLimit = timeLimit;
    }

    /** The test tells whether this process's writers are behind, so that the rules should rest for longer. */
    public void start(BooleanSupplier writersLag) {
        workers.repeat("rules", PAUSE, () -> dispatch(writersLag.getAsBoolean() ? LONGEST_REST : Duration.ZERO));
    }

    private Duration dispatch(Duration furtherRest) {
        try {
            List<Rules.State> active = rules.atAGlance().stream()
                    .filter(state -> state.rule().enabled())
                    .toList();
            Set<Rule> current = active.stream().map(Rules.State::rule).collect(Collectors.toSet());
            Sets.difference(jobs.keySet(), current)
                    .immutableCopy()
                    .forEach(stale -> requireNonNull(jobs.remove(stale)).stop());
            for (Rules.State state : active) {
                if (state.backlog() > 0 || state.ranAt() == null || state.failure() != null) {
                    jobs.computeIfAbsent(state.rule(), Job::new).startIfRested(furtherRest);
                }
            }
        } catch (SQLException | RuntimeException e) {
            LOG.debug("The rules cannot be read.", e);
        }
        return PAUSE;
    }

    /** One version of a rule. Its turns follow each other. */
    private final class Job {
        private final Rule rule;
        private volatile @Nullable Cancellation turn;
        private volatile long restedAt = System.nanoTime();
        private @Nullable RuleQuery query;
        private int vessels = MOST_VESSELS;
        private int failures;
        private long boldFrom = System.nanoTime();

        Job(Rule rule) {
            this.rule = rule;
        }

        void startIfRested(Duration furtherRest) {
            if (turn == null && System.nanoTime() - restedAt >= furtherRest.toNanos()) {
                Cancellation cancellation = new Cancellation(timeLimit);
                turn = cancellation;
                Thread thread = new Thread(() -> takeTurn(cancellation), "rule " + rule.name());
                thread.setDaemon(true);
                thread.start();
            }
        }

        void stop() {
            Optional.ofNullable(turn).ifPresent(Cancellation::cancel);
        }

        private void takeTurn(Cancellation cancellation) {
            long started = System.nanoTime();
            String failure = null;
            Duration rest = Duration.ZERO;
            try (cancellation) {
                rest = run(cancellation);

            } catch (QueryFailure
                    | IOException
                    | SQLException
                    | RuntimeException
                    | StackOverflowError
                    | OutOfMemoryError e) {
                failure = requireNonNullElse(e.getMessage(), e.toString());

                if (e instanceof QueryFailure stopped && stopped.kind() == QueryFailure.Kind.CANCELLED) {
                    return;
                }
                if (failures == 0 && !workers.isStopping()) {
                    LOG.warn(
                            "The rule {} fails, and will be tried again: {}",
                            rule.name(),
                            failure,
                            e instanceof QueryFailure ? null : e);
                }
            }
            rest(Duration.ofNanos(System.nanoTime() - started), rest, failure);
        }

        private void rest(Duration took, Duration earned, @Nullable String failure) {
            failures = failure == null ? 0 : failures + 1;
            try {
                rules.noteRun(rule.name(), took, failure);
            } catch (SQLException e) {
                LOG.debug("A rule's run cannot be noted.", e);
            }
            Duration rest = failure == null
                    ? Collections.min(List.of(earned, LONGEST_REST))
                    : took.plus(PAUSE.multipliedBy(Math.min(60, (long) failures * failures)));
            restedAt = System.nanoTime() + rest.toNanos();
            turn = null;
        }

        /** Fewer at a time may fit into the limits, or leave out the one that the rule cannot judge. */
        private void narrow(Backlog.Claim failed) throws SQLException {
            if (failed.vessels().size() > MOST_VESSELS) {
                return;
            }
            if (failed.vessels().size() > 1) {
                vessels = Math.max(1, failed.vessels().size() / 4);
                return;
            }
            try (Connection connection = database.getConnection()) {
                Backlog.setAside(rule.name(), failed, connection);
            }
        }

        /** Gives the rest that it has earned. */
        private Duration run(Cancellation cancellation) throws QueryFailure, IOException, SQLException {
            if (query == null) {
                RuleQuery parsed = new RuleQuery(rule);
                parsed.check(engines.current(), cancellation);
                rules.declare(rule.name(), parsed.classes(), parsed.followsFindings());
                query = parsed;
            }
            Set<String> awaited = query.awaited(engines.current().graph().vocabulary());
            boolean whole;
            try (Connection connection = database.getConnection()) {
                whole = !query.readsTheClock()
                        && System.nanoTime() - boldFrom >= 0
                        && Backlog.isMuchOfTheFleet(rule.name(), MOST_VESSELS, connection);
            }
            whole = whole && fleetRun.tryAcquire();
            try {
                return run(query, awaited, whole ? MOST_OF_A_FLEET : vessels, cancellation);
            } catch (QueryFailure | SQLException | RuntimeException | OutOfMemoryError e) {
                if (whole) {
                    boldFrom = System.nanoTime() + CAUTION.toNanos();
                }
                throw e;
            } finally {
                fleetRun.release(whole ? 1 : 0);
            }
        }

        private Duration run(RuleQuery query, Set<String> awaited, int mostVessels, Cancellation cancellation)
                throws QueryFailure, IOException, SQLException {
            long started = System.nanoTime();
            Backlog.Claim claim;
            try (Connection connection = database.getConnection()) {
                claim = Backlog.claim(
                        rule.name(),
                        mostVessels,
                        query.readsTheClock() ? CLOCK_PRECISION : ANY_SPREAD,
                        awaited,
                        connection);
            }
            if (claim == null) {
                return Duration.ZERO;
            }
            List<Solution> solutions;
            try {
                solutions = query.solutions(engines.current(), claim, cancellation);
                vessels = Math.min(MOST_VESSELS, 2 * vessels);
            } catch (QueryFailure e) {
                narrow(claim);
                throw e;
            }
            cancellation.check();
            try (Connection connection = database.getConnection()) {
                if (query.classes().isEmpty()) {
                    new Matches(rule, connection)
                            .store(
                                    claim,
                                    solutions.stream().map(Solution::match).toList(),
                                    query.timing());
                } else {
                    Classification.store(rule, claim, query.classifications(solutions), connection);
                }
            }
            return Duration.ofNanos(System.nanoTime() - started)
                    .multipliedBy(claim.vessels().size() == vessels ? 1 : REST_PER_WORK);
        }
    }

    @Override
    public void close() {
        workers.close();
        jobs.values().forEach(Job::stop);
    }
}
