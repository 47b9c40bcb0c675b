/** Distances, areas and the grid of time and space, on the WGS 84 ellipsoid and across 180°. */
@NullMarked
package org.pelorus.trajectory.earth;

import org.jspecify.annotations.NullMarked;
