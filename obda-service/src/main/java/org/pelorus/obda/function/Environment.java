package org.pelorus.obda.function;

import java.time.Instant;
import org.locationtech.jts.geom.Geometry;
import org.pelorus.obda.value.ReferenceSystems;

/** What functions need of the database when they are evaluated in memory. */
public interface Environment {
    ReferenceSystems systems();

    /** The same throughout a query. */
    Instant now();

    /** Throws an IllegalArgumentException for coordinates that lie outside a system. */
    Geometry transform(Geometry geometry, int fromSrid, int toSrid);

    /** Evaluates SQL. Throws an IllegalArgumentException where that gives null. */
    double number(String expression);
}
