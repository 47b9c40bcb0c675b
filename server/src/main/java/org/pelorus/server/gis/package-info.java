/** Reads GIS files on the user's machine, as GeoJSON. */
@NullMarked
package org.pelorus.server.gis;

import org.jspecify.annotations.NullMarked;
