/** Bytes become numbered lines, and the spellings of times and numbers become values. */
@NullMarked
package org.pelorus.ingest.text;

import org.jspecify.annotations.NullMarked;
