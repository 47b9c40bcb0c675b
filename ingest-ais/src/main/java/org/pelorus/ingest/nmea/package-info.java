/** NMEA 0183 as receivers, loggers and shore networks frame it. */
@NullMarked
package org.pelorus.ingest.nmea;

import org.jspecify.annotations.NullMarked;
