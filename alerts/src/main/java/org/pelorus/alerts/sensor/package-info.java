/** Detections by radar and satellite, their matching with AIS, and dark vessels. */
@NullMarked
package org.pelorus.alerts.sensor;

import org.jspecify.annotations.NullMarked;
