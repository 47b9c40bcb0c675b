/** Simulated traffic in the German Bight. Where a vessel is depends only on the seed and the time. */
@NullMarked
package org.pelorus.replay;

import org.jspecify.annotations.NullMarked;
