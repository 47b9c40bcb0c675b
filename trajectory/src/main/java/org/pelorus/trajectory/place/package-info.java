/** GeoNames and OpenStreetMap in tables, and the ports that come of them. */
@NullMarked
package org.pelorus.trajectory.place;

import org.jspecify.annotations.NullMarked;
