/** AIS messages as bits, by ITU-R M.1371. */
@NullMarked
package org.pelorus.ingest.message;

import org.jspecify.annotations.NullMarked;
