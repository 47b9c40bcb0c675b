/** Tables of AIS as delimited text. */
@NullMarked
package org.pelorus.ingest.csv;

import org.jspecify.annotations.NullMarked;
