/** Zones and their rules. */
@NullMarked
package org.pelorus.alerts.zone;

import org.jspecify.annotations.NullMarked;
