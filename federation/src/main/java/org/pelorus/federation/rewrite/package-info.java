/** Checks a query's terms, and rewrites what the mappings do not give into what they do. */
@NullMarked
package org.pelorus.federation.rewrite;

import org.jspecify.annotations.NullMarked;
