/** SPARQL-ST and the first stSPARQL. Each is parsed by recursive descent and written as our SPARQL, from which the algebra comes. */
@NullMarked
package org.pelorus.federation.dialect;

import org.jspecify.annotations.NullMarked;
