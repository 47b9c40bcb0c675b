package org.pelorus.alerts.sensor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.track.Moment;

/**
 * A detection as its sensor gives it.
 *
 * @param label the sender's own id
 * @param accuracy the standard deviation of its place along each axis, in metres
 * @param length in metres; NaN where unknown
 */
public record Plot(String id, String sensor, @Nullable String label, Moment at, double accuracy, double length) {

    /** So many standard deviations hold all but 3 in 10,000 true positions. */
    static final double GATE = 4;

    static final String COLUMNS =
            "id, sensor, label, epoch_ms(detected_at), ST_X(geom), ST_Y(geom), accuracy, coalesce(length::float8, 'NaN')";

    /** Its id is the same however often it is sent. */
    public static Plot of(String sensor, @Nullable String label, Moment at, double accuracy, double length) {
        String key =
                "%s/%s/%s/%s".formatted(sensor, at.millis(), Math.round(at.lon() * 1e7), Math.round(at.lat() * 1e7));
        return new Plot(
                UUID.nameUUIDFromBytes(key.getBytes(UTF_8))
                        .toString()
                        .replace("-", "")
                        .substring(0, 20),
                sensor,
                label,
                at,
                accuracy,
                length);
    }

    static Plot read(ResultSet row) throws SQLException {
        return new Plot(
                row.getString(1),
                row.getString(2),
                row.getString(3),
                new Moment(row.getLong(4), row.getDouble(5), row.getDouble(6)),
                row.getDouble(7),
                row.getDouble(8));
    }

    long millis() {
        return at.millis();
    }

    /** Those that a sensor made at once, and so of different vessels, in the order of time. */
    static Collection<List<Plot>> scans(List<Plot> plots, long scanMillis) {
        return plots.stream()
                .sorted(Comparator.comparingLong(Plot::millis).thenComparing(Plot::id))
                .collect(Collectors.groupingBy(
                        plot -> Map.entry(plot.sensor, plot.millis() / scanMillis),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values();
    }
}
