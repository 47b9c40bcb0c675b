package org.pelorus.alerts.rule;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pelorus.alerts.log.AlertLog;
import org.pelorus.alerts.log.Subject;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.database.Upsert;
import org.pelorus.trajectory.earth.Span;

/** Stores a run's matches, and brings the rule's alerts into line with them, in one transaction. */
public final class Matches {
    /** For an end that is still to come; and for both ends, where a rule has no time. */
    public static final long OPEN = Span.LAST - 1_000;

    /** What a rule's solutions say of time. */
    public enum Timing {
        /** They are all that holds in their span. */
        HISTORY,
        /** They have a time, and are of how things are now; a later run cannot find them again. */
        PRESENT,
        /** They have none, and hold for as long as each run finds them. */
        NONE
    }

    private static final String FORGET = """
            DELETE FROM pelorus_internal.rule_match USING unnest(?::integer[], ?::bigint[], ?::bigint[]) AS news(vessel, first, last)
            WHERE rule = ? AND mmsi = vessel AND since BETWEEN first AND last RETURNING %s""".formatted(Match.COLUMNS);

    /** In the form of matches. */
    private static final String OPEN_ALERTS = """
            SELECT mmsi, other_mmsi, zone_id, epoch_ms(started_at), 0, 0, '' FROM alert
            WHERE rule = ? AND ended_at IS NULL AND (mmsi = ANY (?::integer[]) OR other_mmsi = ANY (?::integer[]))""";

    private static final String SUBJECTS =
            "unnest(?::integer[], ?::integer[], ?::bigint[], ?::bigint[]) AS subject(vessel, other, zone, horizon)";

    private static final String REACHING = """
            SELECT mmsi, other_mmsi, zone_id, epoch_ms(started_at), 0, 0, '' FROM %s JOIN alert
              ON mmsi = vessel AND (other_mmsi, zone_id) IS NOT DISTINCT FROM (other, zone)
            WHERE rule = ? AND NOT withdrawn AND epoch_ms(last_at) + ? >= horizon""".formatted(SUBJECTS);

    private static final String STORED = """
            SELECT %s FROM %s, LATERAL (VALUES (vessel, coalesce(other, 0)), (other, vessel)) AS pair(a, b), pelorus_internal.rule_match
            WHERE rule = ? AND mmsi = a AND other_mmsi = b AND zone_id = coalesce(zone, 0) AND since >= horizon""".formatted(Match.COLUMNS, SUBJECTS);

    private final Rule rule;
    private final Connection connection;

    /** The connection is outside a transaction. */
    public Matches(Rule rule, Connection connection) {
        this.rule = rule;
        this.connection = connection;
    }

    /** What the rule would raise of these, as the log would show it. Nothing is stored. */
    public List<ObjectNode> preview(List<Match> found) throws SQLException {
        return Episodes.of(rule, Episodes.timed(found, connection), connection).stream()
                .map(AlertLog::preview)
                .toList();
    }

    public void store(Backlog.Claim claim, List<Match> found, Timing timing) throws SQLException {
        Sql.transact(connection, () -> {
            if (!Backlog.finish(rule, claim, connection)) {
                return;
            }
            int[] vessels = Sql.integers(claim.vessels().keySet());
            List<Match> touched = Sql.list(connection, OPEN_ALERTS, Match::read, rule.name(), vessels, vessels);
            Map<Subject, Long> open = starts(touched);
            List<Match> matches = Episodes.timed(found, connection).stream()
                    .map(match -> timing == Timing.NONE
                            ? match.during(
                                    Math.min(match.since(), open.getOrDefault(match.subject(rule), OPEN)),
                                    match.until())
                            : match)
                    .map(match -> timing == Timing.NONE ? match.raisedAtItsStart() : match)
                    .toList();
            if (timing == Timing.HISTORY) {
                touched.addAll(
                        Sql.list(connection, FORGET, Match::read, with(Change.columns(claim.news()), rule.name())));
            }
            write(matches);
            touched.addAll(matches);
            touched.addAll(Sql.list(
                    connection,
                    REACHING,
                    Match::read,
                    with(
                            AlertLog.columns(starts(touched)),
                            rule.name(),
                            rule.gap().toMillis())));
            Map<Subject, Long> horizons = starts(touched);
            if (!horizons.isEmpty()) {
                List<Match> all =
                        Sql.list(connection, STORED, Match::read, with(AlertLog.columns(horizons), rule.name()));
                AlertLog.replaceOfRule(rule.name(), horizons, Episodes.of(rule, all, connection), connection);
            }
        });
    }

    private static Object[] with(Object[] parameters, Object... more) {
        return Stream.concat(Stream.of(parameters), Stream.of(more)).toArray();
    }

    private Map<Subject, Long> starts(List<Match> matches) {
        return matches.stream().collect(Collectors.toMap(match -> match.subject(rule), Match::since, Math::min));
    }

    private void write(List<Match> matches) throws SQLException {
        BinaryOperator<Match> longer = BinaryOperator.minBy(
                Comparator.comparingLong(Match::until).reversed().thenComparing(Match::terms));
        new Upsert<Match>("pelorus_internal.rule_match", "rule, mmsi, since, other_mmsi, zone_id")
                .column("rule", "text", match -> rule.name())
                .column("mmsi", "integer", Match::mmsi)
                .column("other_mmsi", "integer", Match::other)
                .column("zone_id", "bigint", Match::zone)
                .column("since", "bigint", Match::since)
                .column("until", "bigint", Match::until)
                .column("raised", "bigint", Match::raised)
                .column("terms", "text", Match::terms)
                .write(
                        matches.stream()
                                .collect(Collectors.toMap(
                                        match -> List.of(match.mmsi(), match.other(), match.zone(), match.since()),
                                        match -> match,
                                        longer))
                                .values(),
                        connection);
    }
}
