/** Geometries, periods and units as values, and their forms as RDF literals. A bad form is an IllegalArgumentException. */
@NullMarked
package org.pelorus.obda.value;

import org.jspecify.annotations.NullMarked;
