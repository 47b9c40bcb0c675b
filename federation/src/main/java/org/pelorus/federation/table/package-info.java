/** Virtual tables: web data that is fetched when a query needs it, and cached in the database. */
@NullMarked
package org.pelorus.federation.table;

import org.jspecify.annotations.NullMarked;
