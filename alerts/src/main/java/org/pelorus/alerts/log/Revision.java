package org.pelorus.alerts.log;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.database.AdvisoryLock;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.database.Upsert;
import org.pelorus.trajectory.earth.Shapes;
import org.pelorus.trajectory.earth.Span;

/** Changes to the alert log, with the events that they cause. They are written together. */
final class Revision {
    /** Every change to the log holds it from its first read to its commit. */
    static final AdvisoryLock LOCK = new AdvisoryLock("alert log");

    /** An episode that merely goes on is told again only after so much of its own time. */
    private static final long UPDATE_MILLIS = 300_000;

    private static final Upsert<Alert> TABLE = new Upsert<Alert>("alert", "id")
            .column("id", "text", Alert::id)
            .column("type", "text", alert -> alert.content().subject().type().label())
            .column(
                    "severity",
                    "text",
                    alert -> alert.content().subject().severity().label())
            .column("rule", "text", alert -> alert.content().subject().rule())
            .column(
                    "mmsi",
                    "integer",
                    alert -> alert.content().subject().vessels().stream()
                            .findFirst()
                            .orElse(null))
            .column("detection_id", "text", alert -> alert.content().subject().detection())
            .column("other_mmsi", "integer", alert -> alert.content().subject().other())
            .column("zone_id", "bigint", alert -> alert.content().subject().zone())
            .time("started_at", alert -> alert.content().start())
            .time("raised_at", alert -> alert.content().raisedAt())
            .time("last_at", alert -> alert.content().last())
            .column(
                    "ended_at",
                    "timestamptz",
                    alert -> alert.content().closed()
                            ? Instant.ofEpochMilli(alert.content().last())
                            : null)
            .column("settled", "bigint", alert -> alert.content().settled())
            .column("message", "text", alert -> alert.content().message())
            .column("evidence", "text", alert -> alert.content().evidence())
            .column(
                    "geom",
                    "geometry",
                    alert -> alert.content().place() == null
                            ? null
                            : Shapes.pointText(alert.content().place()))
            .column("late", "boolean", Alert::late)
            .column("withdrawn", "boolean", Alert::withdrawn)
            .column("told_until", "bigint", Alert::toldUntil)
            .column(
                    "acknowledged_at",
                    "timestamptz",
                    alert -> alert.acknowledgement() == null
                            ? null
                            : Instant.ofEpochMilli(alert.acknowledgement().millis()))
            .column(
                    "comment",
                    "text",
                    alert -> alert.acknowledgement() == null
                            ? null
                            : alert.acknowledgement().comment());

    private record Event(long millis, String json) {}

    private final Map<String, Alert> written = new LinkedHashMap<>();
    private final List<String> deleted = new ArrayList<>();
    private final List<Event> events = new ArrayList<>();
    private final Map<Integer, Span> forRules = new HashMap<>();

    /** What still goes on is news, however it came to light. */
    void open(String id, Alert.Content content, boolean late, Alert.@Nullable Acknowledgement acknowledgement) {
        Alert alert = new Alert(id, content, late && content.closed(), false, content.last(), acknowledgement);
        written.put(id, alert);
        tell("opened", content.raisedAt(), alert);
        if (content.closed()) {
            tell("closed", Math.max(content.raisedAt(), content.last()), alert);
        }
    }

    void update(Alert old, Alert.Content now) {
        Alert.Content was = old.content();
        if (old.withdrawn() || (old.late() && !now.closed())) {
            open(old.id(), now, old.late(), old.acknowledgement());
        } else if (!now.equals(was)) {
            boolean closes = now.closed() && !was.closed();
            boolean tells = closes
                    || now.start() != was.start()
                    || !Evidence.words(now.evidence()).equals(Evidence.words(was.evidence()))
                    || now.last() - old.toldUntil() >= UPDATE_MILLIS
                    || (was.closed() && (!now.closed() || !now.message().equals(was.message())));
            Alert alert = new Alert(
                    old.id(), now, old.late(), false, tells ? now.last() : old.toldUntil(), old.acknowledgement());
            written.put(old.id(), alert);
            if (tells) {
                tell(closes ? "closed" : "updated", Math.max(now.raisedAt(), now.last()), alert);
            }
        }
    }

    /** One that nobody knows of leaves no trace. */
    void withdraw(Alert old) {
        if (!old.isKnown()) {
            deleted.add(old.id());
        } else if (!old.withdrawn()) {
            Alert alert = new Alert(
                    old.id(), old.content().ended(), old.late(), true, old.toldUntil(), old.acknowledgement());
            written.put(old.id(), alert);
            tell("withdrawn", old.content().last(), alert);
        }
    }

    void acknowledge(Alert old, Alert.Acknowledgement acknowledgement) {
        Alert alert = new Alert(old.id(), old.content(), old.late(), old.withdrawn(), old.toldUntil(), acknowledgement);
        written.put(old.id(), alert);
        tell("acknowledged", 0, alert);
    }

    private void tell(String event, long millis, Alert alert) {
        if (event.equals("opened") || event.equals("closed")) {
            Alert.Content content = alert.content();
            content.subject()
                    .vessels()
                    .forEach(mmsi -> forRules.merge(
                            mmsi,
                            new Span(content.start(), Math.max(content.raisedAt(), content.last())),
                            Span::union));
        }
        if (!alert.late()) {
            events.add(new Event(
                    millis,
                    JsonNodeFactory.instance
                            .objectNode()
                            .put("event", event)
                            .setAll(alert.toJson())
                            .toString()));
        }
    }

    void write(Connection connection) throws SQLException {
        if (!deleted.isEmpty()) {
            Sql.update(
                    connection, "DELETE FROM alert WHERE id = ANY (?::text[])", (Object) Sql.column(deleted, id -> id));
        }
        TABLE.write(written.values(), connection);
        Change.notify(AlertLog.RULES_QUEUE, forRules, connection);
        if (!events.isEmpty()) {
            events.sort(Comparator.comparingLong(Event::millis));
            Sql.update(
                    connection, "INSERT INTO pelorus_internal.alert_event (content) SELECT unnest(?::text[])", (Object)
                            Sql.column(events, Event::json));
        }
    }
}
