package org.pelorus.trajectory.place;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One kind of file of places, and its tables. */
interface Gazetteer<T> {
    /** Refuses a wrong line with an {@link IllegalArgumentException}. Null for one that holds nothing. */
    @Nullable
    T read(String line);

    /** What tells two places apart. */
    Object identity(T place);

    /** In the place of those with the same identities. */
    void store(Collection<T> places, Connection connection) throws SQLException;

    /** The first has a row for each place. */
    List<String> tables();

    /** SQL for the IRI, name, country, radius and geometry of each harbour. */
    String harbours();
}
