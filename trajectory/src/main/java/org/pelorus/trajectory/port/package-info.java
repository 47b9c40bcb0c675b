/** The known ports. */
@NullMarked
package org.pelorus.trajectory.port;

import org.jspecify.annotations.NullMarked;
