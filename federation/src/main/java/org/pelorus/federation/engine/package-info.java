/** Runs plans: statements in the database, and what is left of a query in memory. */
@NullMarked
package org.pelorus.federation.engine;

import org.jspecify.annotations.NullMarked;
