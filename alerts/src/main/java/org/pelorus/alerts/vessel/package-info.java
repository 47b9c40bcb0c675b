/** Detectors about one vessel, which run as its fixes are stored. Their fields are saved state: see {@link org.pelorus.trajectory.track.SavedState}. */
@NullMarked
package org.pelorus.alerts.vessel;

import org.jspecify.annotations.NullMarked;
