/** The topic of reports: its records, and the way onto it. */
@NullMarked
package org.pelorus.ingest.kafka;

import org.jspecify.annotations.NullMarked;
