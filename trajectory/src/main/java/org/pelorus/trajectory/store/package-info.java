/** Writes batches of reports to the tables, inside the caller's transaction. Storing a report again changes nothing. */
@NullMarked
package org.pelorus.trajectory.store;

import org.jspecify.annotations.NullMarked;
