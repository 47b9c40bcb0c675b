package org.pelorus.alerts.zone;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.log.AlertLog;
import org.pelorus.trajectory.analysis.Analysis;
import org.pelorus.trajectory.database.Revised;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Area;
import org.pelorus.trajectory.earth.Shapes;
import org.pelorus.trajectory.feature.Feature;
import org.pelorus.trajectory.feature.Intake;
import org.pelorus.trajectory.feature.Reprojection;

/** The table of zones. A change holds from the next batch of positions on, in every process. */
public final class Zones {
    private static final String REVISION = "zones";
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String COLUMNS = "name, no_entry, max_speed, max_dwell, valid_from, valid_to, feature, geom";
    private static final String VALUES =
            "?, ?, ?::numeric, ?::numeric, ?::timestamptz, ?::timestamptz, ?::json, ?::geometry";

    private static final String ADD = """
            INSERT INTO zone (%1$s, source, key) VALUES (%2$s, ?, ?) RETURNING id""".formatted(COLUMNS, VALUES);

    private static final String CHANGE =
            "UPDATE zone SET (%s) = (%s) WHERE id = ? AND NOT deleted".formatted(COLUMNS, VALUES);

    private final DataSource database;

    public Zones(DataSource database) {
        this.database = database;
    }

    public static Revised<ZoneIndex> index() {
        return new Revised<>(
                REVISION,
                connection -> new ZoneIndex(Sql.list(
                        connection, "SELECT id, feature, geom FROM zone WHERE NOT deleted ORDER BY id", row -> {
                            Feature feature = Feature.allIn(feature(row)).get(0);
                            return new Zone(
                                    row.getLong(1),
                                    new ZoneProperties(feature, "").rules(),
                                    feature.properties(),
                                    new Area(Shapes.ofHex(row.getString(3))));
                        })));
    }

    /** The zones of a GeoJSON document, not yet stored. One without a name is called after the source. */
    public Intake<ZoneDefinition> read(JsonNode document, @Nullable String source) throws SQLException {
        try (Connection connection = database.getConnection()) {
            Reprojection.toWgs84(document, connection);
        }
        List<Feature> features = Feature.allIn(document);
        return Intake.of(
                features,
                feature -> ZoneDefinition.of(
                        feature,
                        requireNonNullElse(source, "Unnamed zone")
                                + (features.size() == 1 ? "" : " " + feature.number())));
    }

    /**
     * Stores those that were accepted, and gives them as features.
     *
     * @param source where given, each takes the place of the zone of its name that came from the same source
     */
    public List<ObjectNode> add(Intake<ZoneDefinition> intake, @Nullable String source) throws SQLException {
        List<String> keys = intake.keys(zone -> zone.rules().name());
        List<ObjectNode> added = new ArrayList<>();
        try (Connection connection = database.getConnection()) {
            Sql.transact(connection, () -> {
                Revised.revise(REVISION, connection);
                for (int i = 0; i < keys.size(); i++) {
                    ZoneDefinition zone = intake.accepted().get(i);
                    added.add(withId(store(zone, source, keys.get(i), connection), zone.feature()));
                }
            });
        }
        return added;
    }

    private static long store(ZoneDefinition zone, @Nullable String source, String key, Connection connection)
            throws SQLException {
        List<Long> same = Sql.list(
                connection, "SELECT id FROM zone WHERE source = ? AND key = ?", row -> row.getLong(1), source, key);
        if (same.isEmpty()) {
            return Long.parseLong(Sql.text(connection, ADD, values(zone, source, key)));
        }
        Sql.update(connection, CHANGE, values(zone, same.get(0)));
        return same.get(0);
    }

    /** Empty where there is no such zone. */
    public Optional<ObjectNode> replace(long id, ZoneDefinition zone) throws SQLException {
        try (Connection connection = database.getConnection()) {
            Sql.transact(connection, () -> {
                Revised.revise(REVISION, connection);
                Sql.update(connection, CHANGE, values(zone, id));
            });
        }
        return find(id);
    }

    /** Its visits and alerts stay, and those that are open end. */
    public void delete(long id) throws SQLException {
        try (Connection connection = database.getConnection()) {
            Sql.transact(connection, () -> {
                Analysis.LOCK.holdForTransaction(connection);
                Revised.revise(REVISION, connection);
                Sql.update(connection, "UPDATE zone SET deleted = true, key = NULL WHERE id = ?", id);
                Sql.update(
                        connection,
                        "UPDATE zone_visit SET settled = epoch_ms(ended_at) WHERE zone_id = ? AND ongoing",
                        id);
                AlertLog.closeAllOfZone(id, connection);
            });
        }
    }

    public Optional<ObjectNode> find(long id) throws SQLException {
        return select("AND id = ?", id).stream().findFirst();
    }

    public List<ObjectNode> all() throws SQLException {
        return select("ORDER BY id");
    }

    private List<ObjectNode> select(String clause, Object... parameters) throws SQLException {
        try (Connection connection = database.getConnection()) {
            return Sql.list(
                    connection,
                    "SELECT id, feature FROM zone WHERE NOT deleted " + clause,
                    row -> withId(row.getLong(1), feature(row)),
                    parameters);
        }
    }

    private static ObjectNode feature(ResultSet row) throws SQLException {
        try {
            return (ObjectNode) JSON.readTree(row.getString("feature"));
        } catch (JsonProcessingException e) {
            throw new SQLException(e);
        }
    }

    private static ObjectNode withId(long id, ObjectNode feature) {
        return JSON.createObjectNode()
                .put("type", "Feature")
                .put("id", String.valueOf(id))
                .setAll(feature);
    }

    private static Object[] values(ZoneDefinition zone, @Nullable Object... more) {
        ZoneRules rules = zone.rules();
        return Stream.concat(
                        Stream.<@Nullable Object>of(
                                rules.name(),
                                rules.noEntry(),
                                rules.maxSpeedKnots(),
                                rules.maxDwell() == null
                                        ? null
                                        : rules.maxDwell().toMillis() / 1000.0,
                                rules.validFrom(),
                                rules.validTo(),
                                zone.feature().toString(),
                                Shapes.hex(zone.shape())),
                        Stream.of(more))
                .toArray();
    }
}
