/** Algebra becomes SQL statements, and their rows become the answer. */
@NullMarked
package org.pelorus.federation.plan;

import org.jspecify.annotations.NullMarked;
