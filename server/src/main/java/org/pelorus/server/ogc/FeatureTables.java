package org.pelorus.server.ogc;

import static org.pelorus.server.ogc.Field.flag;
import static org.pelorus.server.ogc.Field.mmsi;
import static org.pelorus.server.ogc.Field.number;
import static org.pelorus.server.ogc.Field.text;
import static org.pelorus.server.ogc.Field.time;
import static org.pelorus.server.ogc.Field.whole;

import java.util.List;
import java.util.regex.Pattern;

/** The collections. */
public final class FeatureTables {
    private static final FeatureTable VESSELS = new FeatureTable(
            "vessels",
            "Vessels",
            "Each vessel at its newest plausible position.",
            "FROM current_position JOIN vessel USING (mmsi) WHERE true",
            new FeatureTable.Key("mmsi_text", Pattern.compile("\\d{9}"), "mmsi", "?::integer"),
            "geom",
            "tstzrange(reported_at, reported_at, '[]')",
            List.of(
                    mmsi("mmsi", "mmsi"),
                    text("name", "name"),
                    time("time", "reported_at"),
                    number("speed", "speed"),
                    number("course", "course"),
                    whole("heading", "heading"),
                    whole("status", "status"),
                    text("callSign", "call_sign"),
                    text("imo", "imo"),
                    text("flag", "flag"),
                    text("aisClass", "ais_class"),
                    whole("shipType", "ship_type"),
                    number("length", "length"),
                    number("beam", "beam"),
                    number("draught", "draught"),
                    text("destination", "destination"),
                    text("eta", "eta"),
                    flag("simulated", "simulated")));

    public static final FeatureTable TRACKS = new FeatureTable(
            "tracks",
            "Tracks",
            "Each trajectory of two or more positions, as a line and as a moving feature.",
            "FROM trajectory_shape JOIN vessel USING (mmsi) WHERE ended_at > started_at",
            new FeatureTable.Key(
                    "mmsi_text || '-' || epoch_ms(started_at)",
                    Pattern.compile("\\d{9}-\\d{1,14}"),
                    "mmsi, started_at",
                    "split_part(?, '-', 1)::integer, time_of_ms(split_part(?, '-', 2)::bigint)"),
            "ST_Multi(ST_Force2D(geom))",
            "tstzrange(started_at, ended_at, '[]')",
            List.of(
                    mmsi("mmsi", "mmsi"),
                    text("name", "name"),
                    text("flag", "flag"),
                    whole("shipType", "ship_type"),
                    time("start", "started_at"),
                    time("end", "ended_at"),
                    number("distanceMetres", "metres"),
                    whole("positions", "fixes")));

    private static final FeatureTable ZONES = new FeatureTable(
            "zones",
            "Zones",
            "The geofences, with their rules.",
            "FROM zone WHERE NOT deleted",
            new FeatureTable.Key("id::text", Pattern.compile("\\d{1,18}"), "id", "?::bigint"),
            "ST_Multi(ST_ForcePolygonCCW(geom))",
            "period",
            List.of(
                    text("name", "name"),
                    flag("noEntry", "no_entry"),
                    flag("protected", "protected"),
                    number("maxSpeedKnots", "max_speed"),
                    number("maxDwellSeconds", "max_dwell"),
                    text("bannedTypes", listed("bannedTypes")),
                    text("exempt", listed("exempt")),
                    time("validFrom", "valid_from"),
                    time("validTo", "valid_to")));

    private static final FeatureTable ALERTS = new FeatureTable(
            "alerts",
            "Alerts",
            "The alerts that have not been withdrawn, each at its place.",
            "FROM alert WHERE NOT withdrawn",
            new FeatureTable.Key("id", Pattern.compile("[0-9a-f]+"), "id", "?"),
            "geom",
            "period",
            List.of(
                    text("type", "type"),
                    text("severity", "severity"),
                    text("state", "CASE WHEN ended_at IS NULL THEN 'open' ELSE 'closed' END"),
                    text("message", "message"),
                    mmsi("mmsi", "mmsi"),
                    mmsi("otherMmsi", "other_mmsi"),
                    text("zone", "zone_id::text"),
                    text("rule", "rule"),
                    time("start", "started_at"),
                    time("end", "ended_at"),
                    time("raisedAt", "raised_at"),
                    time("acknowledgedAt", "acknowledged_at"),
                    text("comment", "comment")));

    public static final List<FeatureTable> ALL = List.of(VESSELS, TRACKS, ZONES, ALERTS);

    private FeatureTables() {}

    private static String listed(String property) {
        return "(SELECT string_agg(item, ',') FROM json_array_elements_text(feature #> '{properties," + property
                + "}') AS item)";
    }
}
