package org.pelorus.alerts.rule;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.pelorus.alerts.log.AlertLog;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.database.Upsert;
import org.pelorus.trajectory.earth.Span;

/** Stores a run's matches, and brings the rule's alerts into line with them, in one transaction. */
public final class Matches {
    /** For an end that is still to come; and for both ends, where a rule has no time. */
    public static final long OPEN = Span.LAST - 1_000;

    private static final String FORGET = """
            DELETE FROM pelorus_internal.rule_match USING unnest(?::integer[], ?::bigint[], ?::bigint[]) AS claimed(vessel, first, last)
            WHERE rule = ? AND mmsi = vessel AND since BETWEEN first AND last""";

    private static final String OF_VESSELS =
            "rule = ? AND (mmsi = ANY (?::integer[]) OR other_mmsi = ANY (?::integer[]))";

    private static final String EARLIEST = """
            SELECT least(min(epoch_ms(started_at)), ?)::text FROM alert
            WHERE %s AND NOT withdrawn AND (ended_at IS NULL OR epoch_ms(last_at) >= ?)""".formatted(OF_VESSELS);

    /** A rule without a time holds on for as long as each run finds it to. */
    private static final String PROLONG = """
            UPDATE pelorus_internal.rule_match AS old SET until = greatest(old.until, found.until)
            FROM unnest(?::integer[], ?::integer[], ?::bigint[], ?::bigint[]) AS found(mmsi, other_mmsi, zone_id, until), alert
            WHERE old.rule = ? AND (old.mmsi, old.other_mmsi, old.zone_id) = (found.mmsi, found.other_mmsi, found.zone_id)
              AND alert.rule = old.rule AND alert.ended_at IS NULL AND alert.mmsi = least(old.mmsi, nullif(old.other_mmsi, 0))
              AND old.since = epoch_ms(alert.started_at)""";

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

    /** With a time, they take the place of the matches that begin in the claimed spans. */
    public void store(Backlog.Claim claim, List<Match> found, boolean hasTime) throws SQLException {
        Sql.transact(connection, () -> {
            if (!Backlog.finish(rule.name(), claim, connection)) {
                return;
            }
            List<Match> matches = Episodes.timed(found, connection);
            Map<Integer, Span> vessels = claim.vessels();
            if (hasTime) {
                Sql.update(
                        connection,
                        FORGET,
                        Sql.integers(vessels.keySet()),
                        Sql.column(vessels.values(), Span::since),
                        Sql.column(vessels.values(), Span::until),
                        rule.name());
            } else {
                Sql.update(
                        connection,
                        PROLONG,
                        Sql.column(matches, Match::mmsi),
                        Sql.column(matches, Match::other),
                        Sql.column(matches, Match::zone),
                        Sql.column(matches, Match::until),
                        rule.name());
                matches = withoutProlonged(matches);
            }
            write(matches);
            reconcile(
                    vessels.keySet(),
                    matches.stream().mapToLong(Match::since).reduce(claim.span().since(), Math::min));
        });
    }

    private List<Match> withoutProlonged(List<Match> matches) throws SQLException {
        Set<List<Number>> held = new HashSet<>(Sql.list(
                connection,
                "SELECT " + Match.COLUMNS
                        + " FROM pelorus_internal.rule_match WHERE rule = ? AND (mmsi, until) IN (SELECT * FROM unnest(?::integer[], ?::bigint[]))",
                row -> key(Match.read(row), Match::until),
                rule.name(),
                Sql.column(matches, Match::mmsi),
                Sql.column(matches, Match::until)));
        return matches.stream()
                .filter(match -> !held.contains(key(match, Match::until)))
                .toList();
    }

    private static List<Number> key(Match match, ToLongFunction<Match> time) {
        return List.of(match.mmsi(), match.other(), match.zone(), time.applyAsLong(match));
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
                                .collect(Collectors.toMap(match -> key(match, Match::since), match -> match, longer))
                                .values(),
                        connection);
    }

    /** From a time that no episode of these vessels straddles. */
    private void reconcile(Set<Integer> vessels, long since) throws SQLException {
        int[] mmsis = Sql.integers(vessels);
        long horizon = since;
        for (long later = Long.MAX_VALUE; horizon < later; ) {
            later = horizon;
            horizon = Long.parseLong(Sql.text(
                    connection,
                    EARLIEST,
                    horizon,
                    rule.name(),
                    mmsis,
                    mmsis,
                    horizon - rule.gap().toMillis()));
        }
        List<Match> matches = Sql.list(
                connection,
                "SELECT %s FROM pelorus_internal.rule_match WHERE %s AND since >= ?"
                        .formatted(Match.COLUMNS, OF_VESSELS),
                Match::read,
                rule.name(),
                mmsis,
                mmsis,
                horizon);
        AlertLog.replaceOfRule(rule.name(), vessels, horizon, Episodes.of(rule, matches, connection), connection);
    }
}
