/** Detectors that look at several vessels. They run as chores, over the slices of time and space that have changed. */
@NullMarked
package org.pelorus.alerts.traffic;

import org.jspecify.annotations.NullMarked;
