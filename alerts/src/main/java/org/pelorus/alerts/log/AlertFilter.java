package org.pelorus.alerts.log;

import java.util.List;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Span;

/**
 * Which alerts to list. An empty list allows any value.
 *
 * @param zones ids or names
 * @param states of {@link #STATES}; without any, all but the withdrawn
 * @param span that the episode, as far as it has been seen, must reach into
 */
public record AlertFilter(
        List<AlertType> types,
        List<Severity> severities,
        List<Integer> vessels,
        List<String> zones,
        List<String> states,
        @Nullable Boolean acknowledged,
        Span span) {
    public static final List<String> STATES = List.of("open", "closed", "withdrawn");

    /** Refuses an unknown state with an {@link IllegalArgumentException}. */
    public AlertFilter {
        if (!STATES.containsAll(states)) {
            throw new IllegalArgumentException(
                    "The states of an alert are open, closed and withdrawn, not \"" + String.join(",", states) + "\".");
        }
    }

    /** As an SQL condition, whose parameters it adds to the list. */
    String condition(List<Object> parameters) {
        StringJoiner all = new StringJoiner(" AND ");
        BiConsumer<String, List<?>> require = (condition, values) -> {
            if (!values.isEmpty()) {
                all.add(condition);
                condition
                        .chars()
                        .filter(letter -> letter == '?')
                        .forEach(mark -> parameters.add(Sql.column(values, value -> value)));
            }
        };
        require.accept(
                "type = ANY (?::text[])", types.stream().map(AlertType::label).toList());
        require.accept(
                "severity = ANY (?::text[])",
                severities.stream().map(Severity::label).toList());
        require.accept("(mmsi = ANY (?::integer[]) OR other_mmsi = ANY (?::integer[]))", vessels);
        require.accept(
                "zone_id IN (SELECT id FROM zone WHERE id::text = ANY (?::text[]) OR name = ANY (?::text[]))", zones);
        require.accept(
                "CASE WHEN withdrawn THEN 'withdrawn' WHEN ended_at IS NULL THEN 'open' ELSE 'closed' END = ANY (?::text[])",
                states.isEmpty() ? List.of("open", "closed") : states);
        if (acknowledged != null) {
            all.add("acknowledged_at IS " + (acknowledged ? "NOT NULL" : "NULL"));
        }
        parameters.addAll(List.of(span.end(), span.start()));
        return all.add("started_at <= ? AND greatest(last_at, raised_at) >= ?").toString();
    }
}
