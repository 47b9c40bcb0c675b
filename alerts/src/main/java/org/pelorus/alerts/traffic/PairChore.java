package org.pelorus.alerts.traffic;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pelorus.alerts.log.AlertLog;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.alerts.log.Finding;
import org.pelorus.alerts.log.Subject;
import org.pelorus.alerts.log.Words;
import org.pelorus.trajectory.analysis.Profiles;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.chore.Chore;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.track.Movement;

/** Keeps a pair detector's contacts and alerts up to date. */
public final class PairChore implements Chore {
    /** How many contacts back an alert may be raised from. It bounds the work on two that lie together for months. */
    private static final int LONGEST_RUN = 600;

    /** Episodes are put together from this long before a change, or from the start of an alert that reaches so far. */
    private static final long LOOK_BACK_MILLIS = Duration.ofDays(2).toMillis();

    private static final String OPEN_ALERTS = """
            WITH changed AS (SELECT unnest(?::integer[]))
            SELECT mmsi, other_mmsi, epoch_ms(started_at) FROM alert WHERE type = ? AND ended_at IS NULL AND (mmsi IN (SELECT * FROM changed) OR other_mmsi IN (SELECT * FROM changed))""";

    private static final String ALERTS_REACHING = """
            SELECT mmsi, other_mmsi, epoch_ms(started_at)
            FROM unnest(?::integer[], ?::integer[], ?::bigint[]) AS pair(one, other, since)
            JOIN alert ON mmsi = one AND other_mmsi = other AND type = ? AND epoch_ms(last_at) >= since""";

    private final PairDetector detector;
    private final Contacts contacts;

    private PairChore(PairDetector detector) {
        this.detector = detector;
        this.contacts = new Contacts(detector.type());
    }

    public static Chore collisionRisks(Thresholds limits) {
        return new PairChore(new CollisionRisks(limits));
    }

    public static Chore encounters(Thresholds limits) {
        return new PairChore(new Encounters(limits));
    }

    @Override
    public String name() {
        return detector.type().label();
    }

    @Override
    public Duration pause() {
        return detector.pause();
    }

    /** An encounter needs the absence of other vessels. */
    @Override
    public boolean judgesAbsence() {
        return detector.type() == AlertType.ENCOUNTER;
    }

    /** The search takes long, so it is outside the transaction: an open one would keep dead rows in every table. */
    @Override
    public void run(Change change, Steps steps, Connection connection) throws SQLException {
        Contacts.Differences differences = new Contacts.Differences();
        for (Change.Block block : detector.reach(change)) {
            for (Change.Block tile : block.tiles()) {
                steps.take(() -> contacts.compare(tile, detector.find(tile, connection), differences, connection));
            }
        }
        Map<Contact.Pair, Long> pairs = new HashMap<>();
        differences
                .all()
                .forEach(contact -> pairs.merge(contact.pair(), contact.millis() - LOOK_BACK_MILLIS, Math::min));
        steps.take(() -> Sql.transact(connection, () -> {
            contacts.write(differences, connection);
            Sql.forEach(
                    connection,
                    OPEN_ALERTS,
                    reachBack(pairs),
                    Sql.integers(change.vessels().keySet()),
                    name());
            judge(pairs, connection);
        }));
    }

    private static Sql.RowHandler<SQLException> reachBack(Map<Contact.Pair, Long> pairs) {
        return row -> pairs.merge(new Contact.Pair(row.getInt(1), row.getInt(2)), row.getLong(3), Math::min);
    }

    private void judge(Map<Contact.Pair, Long> pairs, Connection connection) throws SQLException {
        if (pairs.isEmpty()) {
            return;
        }
        Sql.forEach(
                connection,
                ALERTS_REACHING,
                reachBack(pairs),
                Sql.column(pairs.keySet(), Contact.Pair::mmsi),
                Sql.column(pairs.keySet(), Contact.Pair::other),
                Sql.column(pairs.values(), since -> since),
                name());
        List<AlertLog.Scope> scopes = pairs.entrySet().stream()
                .map(pair -> new AlertLog.Scope(
                        pair.getKey().mmsi(), pair.getKey().other(), pair.getValue() - 1, Movement.OPEN))
                .toList();
        AlertLog.replace(Set.of(detector.type()), scopes, Span.ALWAYS, findings(pairs, connection), connection);
    }

    /** Each pair's from its time on. */
    private List<Finding> findings(Map<Contact.Pair, Long> pairs, Connection connection) throws SQLException {
        Set<Integer> vessels = pairs.keySet().stream()
                .flatMap(pair -> Stream.of(pair.mmsi(), pair.other()))
                .collect(Collectors.toSet());
        Profiles profiles =
                Profiles.load(vessels.stream().collect(Collectors.toMap(mmsi -> mmsi, mmsi -> 0L)), connection);
        Map<Integer, Long> lastHeard = new HashMap<>();
        Sql.forEach(
                connection,
                "SELECT mmsi, epoch_ms(reported_at) FROM current_position WHERE mmsi = ANY (?::integer[])",
                row -> lastHeard.put(row.getInt(1), row.getLong(2)),
                Sql.integers(vessels));
        List<Finding> findings = new ArrayList<>();
        for (Map.Entry<Contact.Pair, List<Contact>> pair :
                contacts.of(pairs, connection).entrySet()) {
            long one = lastHeard.getOrDefault(pair.getKey().mmsi(), 0L);
            long other = lastHeard.getOrDefault(pair.getKey().other(), 0L);
            for (PairDetector.Episode episode :
                    episodes(pair.getValue(), new Span(Math.min(one, other), Math.max(one, other)), connection)) {
                findings.add(finding(episode, profiles));
            }
        }
        return findings;
    }

    /** The span is from when one of the two was last heard to when the other was. */
    private List<PairDetector.Episode> episodes(List<Contact> all, Span lastHeard, Connection connection)
            throws SQLException {
        List<PairDetector.Episode> episodes = new ArrayList<>();
        int run = -1;
        Contact raised = null;
        for (int i = 0; i < all.size(); i++) {
            Contact contact = all.get(i);
            if (raised == null) {
                run = !contact.begins() ? -1 : run < 0 ? i : run;
                int start = run < 0
                        ? -1
                        : IntStream.rangeClosed(Math.max(run, i - LONGEST_RUN), i)
                                .filter(first -> detector.raises(all.get(first), contact))
                                .findFirst()
                                .orElse(-1);
                raised = start < 0 ? null : contact;
            }
            boolean isLast = i == all.size() - 1;
            boolean ended = run >= 0
                    && (detector.hasEnded(
                                    contact,
                                    isLast ? lastHeard.since() : all.get(i + 1).millis(),
                                    connection)
                            || (isLast && lastHeard.until() - contact.millis() > detector.longestSilence()));
            if (ended || isLast) {
                if (raised != null) {
                    episodes.add(new PairDetector.Episode(all.subList(run, i + 1), raised, ended));
                }
                run = -1;
                raised = null;
            }
        }
        return episodes;
    }

    private Finding finding(PairDetector.Episode episode, Profiles profiles) {
        Contact.Pair pair = episode.first().pair();
        long raisedAt = episode.raised().reportedAt();
        PairDetector.Account account = detector.describe(
                episode,
                Words.vessel(pair.mmsi(), profiles.at(pair.mmsi(), raisedAt)),
                Words.vessel(pair.other(), profiles.at(pair.other(), raisedAt)));
        long start = episode.first().reportedAt();
        return new Finding(
                new Subject(detector.type(), pair.mmsi(), pair.other(), null),
                start,
                raisedAt,
                Math.max(start, episode.last().millis()),
                episode.closed(),
                start,
                episode.raised().late(),
                account.message(),
                account.evidence());
    }
}
