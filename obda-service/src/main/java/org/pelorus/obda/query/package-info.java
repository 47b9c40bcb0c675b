/** What every stage of answering a query shares: its failures, its cancellation and its solutions. */
@NullMarked
package org.pelorus.obda.query;

import org.jspecify.annotations.NullMarked;
