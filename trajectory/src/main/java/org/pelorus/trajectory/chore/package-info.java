/** Work that follows the writers in the background, over what they have just changed. */
@NullMarked
package org.pelorus.trajectory.chore;

import org.jspecify.annotations.NullMarked;
