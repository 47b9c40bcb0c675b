/** The current picture, read straight from the tables. */
@NullMarked
package org.pelorus.trajectory.picture;

import org.jspecify.annotations.NullMarked;
