/** AIS as JSON, JSON lines, GeoJSON and server-sent events. */
@NullMarked
package org.pelorus.ingest.json;

import org.jspecify.annotations.NullMarked;
