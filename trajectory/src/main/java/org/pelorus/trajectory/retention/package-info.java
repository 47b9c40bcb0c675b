/** Dropping and thinning old positions. */
@NullMarked
package org.pelorus.trajectory.retention;

import org.jspecify.annotations.NullMarked;
