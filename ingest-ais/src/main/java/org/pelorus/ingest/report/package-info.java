/** What a station said, in the one form that every format is read into. */
@NullMarked
package org.pelorus.ingest.report;

import org.jspecify.annotations.NullMarked;
