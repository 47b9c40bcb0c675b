/** Zones, detectors, the alert log and its delivery. {@link org.pelorus.alerts.Detection} puts the detectors together. */
@NullMarked
package org.pelorus.alerts;

import org.jspecify.annotations.NullMarked;
