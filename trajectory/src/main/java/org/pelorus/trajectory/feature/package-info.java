/** GeoJSON features as users give them. What is wrong with one is told by an IllegalArgumentException. */
@NullMarked
package org.pelorus.trajectory.feature;

import org.jspecify.annotations.NullMarked;
