/** Named values, from a row of a table or a JSON object, become a report. */
@NullMarked
package org.pelorus.ingest.row;

import org.jspecify.annotations.NullMarked;
