/** The local data as a virtual RDF graph. */
@NullMarked
package org.pelorus.obda.graph;

import org.jspecify.annotations.NullMarked;
