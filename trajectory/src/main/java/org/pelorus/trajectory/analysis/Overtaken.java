package org.pelorus.trajectory.analysis;

import java.sql.SQLException;

/** Something else has written a vessel's rows since its state was read. The transaction can be tried again at once. */
public final class Overtaken extends SQLException {

    Overtaken(int vessels) {
        super("the rows of " + vessels + " vessels were changed by another writer", "40001");
    }
}
