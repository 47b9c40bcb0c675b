/** The settings by which movement is judged. */
@NullMarked
package org.pelorus.trajectory.threshold;

import org.jspecify.annotations.NullMarked;
