/** Gridded values, such as waves and depths, in PostGIS raster. */
@NullMarked
package org.pelorus.trajectory.grid;

import org.jspecify.annotations.NullMarked;
