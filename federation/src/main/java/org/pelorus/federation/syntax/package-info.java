/** Query text becomes RDF4J algebra. */
@NullMarked
package org.pelorus.federation.syntax;

import org.jspecify.annotations.NullMarked;
