/** What every reader of a format is given, and what it must provide. */
@NullMarked
package org.pelorus.ingest.format;

import org.jspecify.annotations.NullMarked;
