package org.pelorus.alerts.log;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.analysis.Analysis;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.track.Movement;

/** Brings the log into line with what a detector now finds. Call it late in a transaction: it locks the log. */
public final class AlertLog {
    /** The queue of the changes that rules are to look at. */
    public static final String RULES_QUEUE = "rules";

    /** Looking through more would hold the lock long enough to delay other alerts. */
    private static final int MANY_SCOPES = 1_000;

    private static final String OF_RULE = """
            SELECT %s FROM unnest(?::integer[], ?::integer[], ?::bigint[], ?::bigint[]) AS subject(vessel, other, zone, horizon), alert
            WHERE mmsi = vessel AND settled >= horizon AND (other_mmsi, zone_id) IS NOT DISTINCT FROM (other, zone) AND rule = ?""".formatted(Alert.COLUMNS);

    private static final String IN_SCOPE = """
            SELECT found.*
            FROM unnest(?::integer[], ?::integer[], ?::bigint[], ?::bigint[]) AS scope(vessel, other, after, until),
                 LATERAL (SELECT %s FROM alert
                          WHERE mmsi = vessel AND settled > after AND settled <= until AND type = ANY (?::text[])
                            AND other_mmsi IS NOT DISTINCT FROM other
                            AND NOT EXISTS (SELECT FROM zone WHERE zone.id = zone_id AND deleted)
                          OFFSET 0) AS found""".formatted(Alert.COLUMNS);

    /** The alerts of a vessel, or of a pair, that were settled after one time and up to another. */
    public record Scope(int mmsi, @Nullable Integer other, long after, long until) {
        public static Scope all(int mmsi) {
            return new Scope(mmsi, null, -1, Movement.OPEN);
        }
    }

    private AlertLog() {}

    /**
     * The findings take the place of the alerts of these types in the scopes. A finding that overlaps such an alert of
     * the same subject is the same episode, and keeps its id and its acknowledgement.
     *
     * @param only wholly outside this span no alert is added, and none that is closed is withdrawn
     */
    public static void replace(
            Set<AlertType> types, Collection<Scope> scopes, Span only, List<Finding> findings, Connection connection)
            throws SQLException {
        Collection<Scope> occupied = scopes.size() < MANY_SCOPES ? scopes : occupied(types, scopes, connection);
        if (!occupied.isEmpty() || !findings.isEmpty()) {
            Revision.LOCK.holdForTransaction(connection);
            replace(inScope(types, occupied, connection), only, findings, connection);
        }
    }

    /** It needs no lock, since only the caller adds alerts of these types to these scopes. */
    private static List<Scope> occupied(Set<AlertType> types, Collection<Scope> scopes, Connection connection)
            throws SQLException {
        Set<Integer> vessels = inScope(types, scopes, connection).stream()
                .map(alert -> alert.content().subject().mmsi())
                .collect(Collectors.toSet());
        return scopes.stream().filter(scope -> vessels.contains(scope.mmsi)).toList();
    }

    private static List<Alert> inScope(Set<AlertType> types, Collection<Scope> scopes, Connection connection)
            throws SQLException {
        return Sql.list(
                connection,
                IN_SCOPE,
                Alert::read,
                Sql.column(scopes, Scope::mmsi),
                Sql.column(scopes, Scope::other),
                Sql.column(scopes, Scope::after),
                Sql.column(scopes, Scope::until),
                Sql.column(types, AlertType::label));
    }

    /** The same for a rule's alerts of some subjects, each from a time on. */
    public static void replaceOfRule(
            String rule, Map<Subject, Long> since, List<Finding> findings, Connection connection) throws SQLException {
        Revision.LOCK.holdForTransaction(connection);
        Object[] columns = columns(since);
        replace(
                Sql.list(connection, OF_RULE, Alert::read, columns[0], columns[1], columns[2], columns[3], rule),
                Span.ALWAYS,
                findings,
                connection);
    }

    /** The same for the alerts of a type that meet a condition in SQL. */
    public static void replaceWhere(
            AlertType type, List<Finding> findings, Connection connection, String condition, Object... parameters)
            throws SQLException {
        String scope =
                "SELECT %s FROM alert WHERE type = '%s' AND (%s)".formatted(Alert.COLUMNS, type.label(), condition);
        if (!findings.isEmpty() || Sql.exists(connection, scope + " LIMIT 1", parameters)) {
            Revision.LOCK.holdForTransaction(connection);
            replace(Sql.list(connection, scope, Alert::read, parameters), Span.ALWAYS, findings, connection);
        }
    }

    /** For {@code unnest}: the subjects' vessels, other vessels and zones, and their times. */
    public static Object[] columns(Map<Subject, Long> times) {
        Set<Subject> subjects = times.keySet();
        return new Object[] {
            Sql.column(subjects, Subject::mmsi),
            Sql.column(subjects, Subject::other),
            Sql.column(subjects, Subject::zone),
            Sql.column(subjects, times::get)
        };
    }

    private static void replace(List<Alert> inScope, Span only, List<Finding> findings, Connection connection)
            throws SQLException {
        Map<String, Finding> unmatched = new LinkedHashMap<>();
        findings.forEach(finding -> unmatched.put(finding.subject().idFor(finding.start()), finding));
        Map<Subject, List<Alert>> unclaimed = new LinkedHashMap<>();
        Revision revision = new Revision();
        Set<Alert> candidates = candidates(inScope, unmatched.keySet(), connection);
        if (!candidates.isEmpty() || !unmatched.isEmpty()) {
            ClosedPast.settle(Analysis.horizon(connection), candidates, unmatched, revision);
        }
        for (Alert old : candidates) {
            Finding same = unmatched.remove(old.id());
            if (same != null) {
                revision.update(old, Alert.Content.of(same));
            } else if (!old.content().closed()
                    || only.overlaps(old.content().start(), old.content().last())) {
                unclaimed
                        .computeIfAbsent(old.content().subject(), subject -> new ArrayList<>())
                        .add(old);
            }
        }
        unmatched.forEach((id, finding) -> {
            Optional<Alert> known = claim(finding, unclaimed.getOrDefault(finding.subject(), new ArrayList<>()));
            if (known.isPresent()) {
                revision.update(known.get(), Alert.Content.of(finding));
            } else if (only.overlaps(finding.start(), finding.last())) {
                revision.open(id, Alert.Content.of(finding), finding.late(), null);
            }
        });
        unclaimed.values().forEach(alerts -> alerts.forEach(revision::withdraw));
        revision.write(connection);
    }

    private static Optional<Alert> claim(Finding finding, List<Alert> unclaimed) {
        Span span = new Span(finding.start(), finding.last());
        Optional<Alert> known = unclaimed.stream()
                .filter(old -> old.isKnown()
                        && span.overlaps(old.content().start(), old.content().last()))
                .min(Comparator.comparing(Alert::withdrawn)
                        .thenComparing(old -> old.acknowledgement() == null)
                        .thenComparingLong(old -> old.content().start()));
        known.ifPresent(unclaimed::remove);
        return known;
    }

    private static Set<Alert> candidates(List<Alert> inScope, Set<String> ids, Connection connection)
            throws SQLException {
        Set<Alert> found = new LinkedHashSet<>(inScope);
        found.addAll(Sql.list(
                connection, "SELECT " + Alert.COLUMNS + " FROM alert WHERE id = ANY (?::text[])", Alert::read, (Object)
                        Sql.column(ids, id -> id)));
        return found;
    }

    /** Ends a zone's open alerts at the time at which each was last seen to hold. */
    public static void closeAllOfZone(long zone, Connection connection) throws SQLException {
        closeAll("zone_id", zone, connection);
    }

    public static void closeAllOfRule(String rule, Connection connection) throws SQLException {
        closeAll("rule", rule, connection);
    }

    /** As the log would show it. */
    public static ObjectNode preview(Finding finding) {
        return new Alert(finding.subject().idFor(finding.start()), Alert.Content.of(finding), false, false, 0, null)
                .toJson();
    }

    private static void closeAll(String column, Object value, Connection connection) throws SQLException {
        Revision.LOCK.holdForTransaction(connection);
        Revision revision = new Revision();
        Sql.list(
                        connection,
                        "SELECT " + Alert.COLUMNS + " FROM alert WHERE " + column + " = ? AND ended_at IS NULL",
                        Alert::read,
                        value)
                .forEach(open -> revision.update(open, open.content().ended()));
        revision.write(connection);
    }
}
