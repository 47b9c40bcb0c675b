/** The spatial and temporal functions of SPARQL. Each is declared once, with its IRIs, its SQL and its form in memory. */
@NullMarked
package org.pelorus.obda.function;

import org.jspecify.annotations.NullMarked;
