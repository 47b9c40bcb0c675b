/** The way in for any stream of AIS: unpacking, recognition of the format, and pacing. */
@NullMarked
package org.pelorus.ingest.input;

import org.jspecify.annotations.NullMarked;
