/** Zones that close in heavy seas. */
@NullMarked
package org.pelorus.alerts.sea;

import org.jspecify.annotations.NullMarked;
