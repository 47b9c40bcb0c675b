/** The part of a query that is about stored statements: which patterns those are, and their SQL. */
@NullMarked
package org.pelorus.federation.stored;

import org.jspecify.annotations.NullMarked;
