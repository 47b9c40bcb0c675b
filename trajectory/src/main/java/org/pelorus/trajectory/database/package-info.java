/** Connections to PostGIS, and its schema. */
@NullMarked
package org.pelorus.trajectory.database;

import org.jspecify.annotations.NullMarked;
