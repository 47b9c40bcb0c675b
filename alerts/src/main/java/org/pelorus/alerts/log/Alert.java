package org.pelorus.alerts.log;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.report.Mmsi;
import org.pelorus.trajectory.earth.Located;
import org.pelorus.trajectory.earth.LonLat;

/**
 * A row of the alert log. Times are milliseconds since 1970.
 *
 * @param toldUntil {@code last} as of the newest event
 */
record Alert(
        String id,
        Content content,
        boolean late,
        boolean withdrawn,
        long toldUntil,
        @Nullable Acknowledgement acknowledgement) {
    /** All that comes from the detector. */
    record Content(
            Subject subject,
            long start,
            long raisedAt,
            long last,
            boolean closed,
            long settled,
            String message,
            String evidence,
            @Nullable LonLat place) {
        static Content of(Finding finding) {
            Located place = finding.evidence().place();
            return new Content(
                    finding.subject(),
                    finding.start(),
                    finding.raisedAt(),
                    finding.last(),
                    finding.closed(),
                    finding.settled(),
                    finding.message(),
                    finding.evidence().toJson(),
                    place == null ? null : new LonLat(place.lon(), place.lat()));
        }

        Content ended() {
            return new Content(subject, start, raisedAt, last, true, Math.min(settled, last), message, evidence, place);
        }
    }

    record Acknowledgement(long millis, String comment) {}

    static final String COLUMNS = """
            id, type, mmsi, other_mmsi, zone_id, epoch_ms(started_at), epoch_ms(raised_at), epoch_ms(last_at), \
            ended_at IS NOT NULL, settled, message, evidence, ST_X(geom), ST_Y(geom), late, withdrawn, told_until, \
            epoch_ms(acknowledged_at), comment, rule, severity, detection_id""";

    static Alert read(ResultSet row) throws SQLException {
        Subject subject = new Subject(
                AlertType.of(row.getString(2)),
                row.getInt(3),
                row.getObject(4, Integer.class),
                row.getObject(5, Long.class),
                row.getString(20),
                Severity.of(row.getString(21)),
                row.getString(22));
        Content content = new Content(
                subject,
                row.getLong(6),
                row.getLong(7),
                row.getLong(8),
                row.getBoolean(9),
                row.getLong(10),
                row.getString(11),
                row.getString(12),
                row.getObject(13) == null ? null : new LonLat(row.getDouble(13), row.getDouble(14)));
        return new Alert(
                row.getString(1),
                content,
                row.getBoolean(15),
                row.getBoolean(16),
                row.getLong(17),
                row.getObject(18) == null ? null : new Acknowledgement(row.getLong(18), row.getString(19)));
    }

    /** Whether anyone may hold its id. */
    boolean isKnown() {
        return !late || acknowledgement != null;
    }

    ObjectNode toJson() {
        Subject subject = content.subject;
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("id", id)
                .put("type", subject.type().label())
                .put("severity", subject.severity().label())
                .put("state", withdrawn ? "withdrawn" : content.closed ? "closed" : "open");
        subject.vessels().stream().map(Mmsi::format).forEach(json.putArray("vessels")::add);
        json.put("zone", subject.zone() == null ? null : subject.zone().toString())
                .put("start", time(content.start))
                .put("end", content.closed ? time(content.last) : null)
                .put("raisedAt", time(content.raisedAt))
                .put("message", content.message)
                .put("late", late);
        if (subject.rule() != null) {
            json.put("rule", subject.rule());
        }
        if (acknowledgement == null) {
            json.putNull("acknowledged");
        } else {
            json.putObject("acknowledged")
                    .put("at", time(acknowledgement.millis))
                    .put("comment", acknowledgement.comment);
        }
        if (content.place != null) {
            json.putArray("position").add(content.place.lon()).add(content.place.lat());
        }
        return json.putRawValue("evidence", new RawValue(content.evidence));
    }

    private static String time(long millis) {
        return Instant.ofEpochMilli(millis).toString();
    }
}
