/** Measures and motion on the WGS 84 ellipsoid, in memory. The SQL functions of the same names do the same. */
@NullMarked
package org.pelorus.obda.geodesy;

import org.jspecify.annotations.NullMarked;
