package org.pelorus.alerts.rule;

import java.sql.ResultSet;
import java.sql.SQLException;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.alerts.log.Subject;

/**
 * A solution of a rule. Times are milliseconds since 1970.
 *
 * @param other a second vessel, or 0
 * @param zone an id, or 0
 * @param terms the other variables, as a JSON object of texts and numbers
 */
public record Match(int mmsi, int other, long zone, long since, long until, long raised, String terms) {
    static final String COLUMNS = "mmsi, other_mmsi, zone_id, since, until, raised, terms";

    static Match read(ResultSet row) throws SQLException {
        return new Match(
                row.getInt(1),
                row.getInt(2),
                row.getLong(3),
                row.getLong(4),
                row.getLong(5),
                row.getLong(6),
                row.getString(7));
    }

    /** The same for a pair in either order. */
    Subject subject(Rule rule) {
        return new Subject(
                AlertType.RULE,
                other == 0 ? mmsi : Math.min(mmsi, other),
                other == 0 ? null : Math.max(mmsi, other),
                zone == 0 ? null : zone,
                rule.name(),
                rule.severity());
    }

    Match raisedAtItsStart() {
        return new Match(mmsi, other, zone, since, until, since, terms);
    }

    Match during(long start, long end) {
        return new Match(mmsi, other, zone, start, end, Math.max(start, Math.min(raised, end)), terms);
    }
}
