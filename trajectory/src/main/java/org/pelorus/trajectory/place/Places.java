package org.pelorus.trajectory.place;

import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import javax.sql.DataSource;
import org.pelorus.ingest.input.Unpacker;
import org.pelorus.trajectory.database.Revised;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.port.Ports;

/** The data sets of places. An import adds to one, and updates what it has of the same ids. */
public enum Places {
    GEONAMES,
    OSM;

    /**
     * What an import did.
     *
     * @param ports how many of the data set's places are ports now
     * @param refusals the first few, as sentences
     */
    public record Summary(long imported, int ports, long refused, List<String> refusals, List<String> notes) {}

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    private Gazetteer<?> gazetteer() {
        return this == GEONAMES ? new GeoNames() : new OpenStreetMap();
    }

    /** A file, perhaps zipped, that cannot be read to its end changes nothing. */
    public Summary load(String name, InputStream file, boolean makePorts, DataSource database)
            throws IOException, SQLException {
        try (Connection connection = database.getConnection()) {
            connection.setAutoCommit(false);
            Sql.update(connection, "SET LOCAL idle_in_transaction_session_timeout = '10min'");
            Revised.revise(label(), connection);
            PlaceImport<?> reading = new PlaceImport<>(gazetteer(), connection);
            Unpacker.unpack(name, file, reading);
            Sql.update(connection, "ANALYZE " + String.join(", ", gazetteer().tables()));
            Summary summary =
                    reading.summary(makePorts ? Ports.adopt(label(), gazetteer().harbours(), connection) : 0);
            if (summary.imported > 0) {
                connection.commit();
            }
            return summary;
        }
    }

    public long size(DataSource database) throws SQLException {
        try (Connection connection = database.getConnection()) {
            return Long.parseLong(Sql.text(
                    connection, "SELECT count(*) FROM " + gazetteer().tables().get(0)));
        }
    }

    /** Its ports stay for the sake of past calls, and get no new ones. */
    public void clear(DataSource database) throws SQLException {
        try (Connection connection = database.getConnection()) {
            Sql.transact(connection, () -> {
                Revised.revise(label(), connection);
                for (String table : gazetteer().tables()) {
                    Sql.update(connection, "DELETE FROM " + table);
                }
                Ports.adopt(label(), gazetteer().harbours(), connection);
            });
        }
    }
}
