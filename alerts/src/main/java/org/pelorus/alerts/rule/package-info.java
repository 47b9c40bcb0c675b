/** Users' rules as they are stored, what they have yet to look at, and what becomes of their solutions. */
@NullMarked
package org.pelorus.alerts.rule;

import org.jspecify.annotations.NullMarked;
