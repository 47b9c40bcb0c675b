package org.pelorus.alerts.rule;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.log.AlertLog;
import org.pelorus.alerts.log.Severity;
import org.pelorus.trajectory.database.Sql;

/** The table of rules. A change holds for the reports that come after it, in every process. */
public final class Rules {
    private static final String ALL = """
            SELECT name, text, severity, message, gap, enabled, origin, failure, iso_time(ran_at), took,
                   (SELECT count(DISTINCT mmsi) FROM (SELECT mmsi FROM pelorus_internal.rule_backlog WHERE rule = name
                                                     ORDER BY claim, mmsi LIMIT ?) AS counted)
            FROM pelorus_internal.rule ORDER BY name""";

    private static final String SAVE = """
            INSERT INTO pelorus_internal.rule (name, text, severity, message, gap, enabled, origin, classes)
            VALUES (?, ?, ?, ?, ?, ?, ?, '{}')
            ON CONFLICT (name) DO UPDATE
            SET (text, severity, message, gap, enabled, origin, failure, ran_at)
              = (excluded.text, excluded.severity, excluded.message, excluded.gap, excluded.enabled, excluded.origin, NULL, NULL)""";

    /** A failure stands for as long as any vessel is set aside. */
    private static final String NOTE_RUN = """
            UPDATE pelorus_internal.rule SET ran_at = now(), took = ?,
                failure = coalesce(?, CASE WHEN EXISTS (SELECT FROM pelorus_internal.rule_backlog WHERE rule = name AND failed) THEN failure END)
            WHERE name = ?""";

    /**
     * A rule and how it fares.
     *
     * @param failure of its last run
     * @param ranAt null if it has not run since it was saved
     * @param backlog how many vessels it has yet to look at
     */
    public record State(
            Rule rule, @Nullable String failure, @Nullable String ranAt, long tookMillis, int backlog) {}

    private final DataSource database;

    public Rules(DataSource database) {
        this.database = database;
    }

    public List<State> all() throws SQLException {
        return all(Integer.MAX_VALUE);
    }

    /** Quicker, since it counts each backlog only up to one. */
    public List<State> atAGlance() throws SQLException {
        return all(1);
    }

    private List<State> all(int mostCounted) throws SQLException {
        try (Connection connection = database.getConnection()) {
            return Sql.list(
                    connection,
                    ALL,
                    row -> new State(
                            new Rule(
                                    row.getString(1),
                                    row.getString(2),
                                    Severity.of(row.getString(3)),
                                    row.getString(4),
                                    Duration.ofMillis(row.getLong(5)),
                                    row.getBoolean(6),
                                    Rule.Origin.valueOf(row.getString(7).toUpperCase(Locale.ROOT))),
                            row.getString(8),
                            row.getString(9),
                            row.getLong(10),
                            row.getInt(11)),
                    mostCounted);
        }
    }

    public Optional<State> find(String name) throws SQLException {
        return all().stream().filter(state -> state.rule.name().equals(name)).findFirst();
    }

    /** At a start. A shipped rule stays switched as it was, and the rule of a file that is no longer named goes. */
    public void install(List<Rule> shipped, List<Rule> configured) throws SQLException {
        Map<String, Rule> stored = all().stream().collect(Collectors.toMap(state -> state.rule.name(), State::rule));
        Map<String, Rule> wanted = new LinkedHashMap<>();
        for (Rule rule : shipped) {
            Rule old = stored.getOrDefault(rule.name(), rule);
            wanted.put(
                    rule.name(),
                    old.origin() == Rule.Origin.API
                            ? old
                            : rule.switched(old.enabled() && old.origin() == Rule.Origin.SHIPPED));
        }
        for (Rule rule : configured) {
            if (stored.getOrDefault(rule.name(), rule).origin() == Rule.Origin.API) {
                throw new SQLException(
                        "The rule %s was saved through /api/rules; give the file another name, or remove that rule first."
                                .formatted(rule.name()));
            }
            wanted.put(rule.name(), rule);
        }
        for (Rule old : stored.values()) {
            if (old.origin() != Rule.Origin.API && !wanted.containsKey(old.name())) {
                remove(old.name());
            }
        }
        for (Rule rule : wanted.values()) {
            if (!rule.equals(stored.get(rule.name()))) {
                save(rule);
            }
        }
    }

    /** Past alerts stay. Switching it off ends its open ones, and another text takes back what it had classified. */
    public void save(Rule rule) throws SQLException {
        try (Connection connection = database.getConnection()) {
            Sql.transact(connection, () -> {
                Sql.list(
                        connection,
                        "SELECT FROM pelorus_internal.rule WHERE name = ? FOR UPDATE",
                        row -> true,
                        rule.name());
                Sql.update(
                        connection,
                        "DELETE FROM classification USING pelorus_internal.rule WHERE name = ? AND rule = name AND text <> ?",
                        rule.name(),
                        rule.text());
                Sql.update(
                        connection,
                        SAVE,
                        rule.name(),
                        rule.text(),
                        rule.severity().label(),
                        rule.message(),
                        rule.gap().toMillis(),
                        rule.enabled(),
                        rule.origin().label());
                if (!rule.enabled()) {
                    Sql.update(connection, "DELETE FROM pelorus_internal.rule_backlog WHERE rule = ?", rule.name());
                    AlertLog.closeAllOfRule(rule.name(), connection);
                }
            });
        }
    }

    /** Its alerts end and stay, and so do the matches behind them, for a later rule of the name. */
    public void remove(String name) throws SQLException {
        try (Connection connection = database.getConnection()) {
            Sql.transact(connection, () -> {
                Sql.update(connection, "DELETE FROM pelorus_internal.rule WHERE name = ?", name);
                Sql.update(connection, "DELETE FROM pelorus_internal.rule_backlog WHERE rule = ?", name);
                AlertLog.closeAllOfRule(name, connection);
            });
        }
    }

    /** Has the graph show the classes that it assigns, and notes whether it is to hear of new alerts and classes. */
    public void declare(String name, Set<String> classes, boolean follows) throws SQLException {
        try (Connection connection = database.getConnection()) {
            Sql.update(
                    connection,
                    "UPDATE pelorus_internal.rule SET classes = ?, follows = ? WHERE name = ?",
                    classes.toArray(String[]::new),
                    follows,
                    name);
        }
    }

    public void noteRun(String name, Duration took, @Nullable String failure) throws SQLException {
        try (Connection connection = database.getConnection()) {
            Sql.update(connection, NOTE_RUN, took.toMillis(), failure, name);
        }
    }
}
