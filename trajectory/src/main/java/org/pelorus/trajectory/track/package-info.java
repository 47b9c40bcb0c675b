/** One vessel's fixes, in the order of time, become trajectories. Nothing here touches the database. */
@NullMarked
package org.pelorus.trajectory.track;

import org.jspecify.annotations.NullMarked;
