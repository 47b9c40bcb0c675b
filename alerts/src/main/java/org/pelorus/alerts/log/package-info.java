/** The alert log: what detectors find, and how that becomes alerts and events. */
@NullMarked
package org.pelorus.alerts.log;

import org.jspecify.annotations.NullMarked;
