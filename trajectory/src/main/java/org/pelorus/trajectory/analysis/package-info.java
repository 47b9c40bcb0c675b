/** Keeps what is made of the positions in step with them, in the writers' transactions. */
@NullMarked
package org.pelorus.trajectory.analysis;

import org.jspecify.annotations.NullMarked;
