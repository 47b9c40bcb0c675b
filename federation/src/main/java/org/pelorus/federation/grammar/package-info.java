/** The parts of SPARQL's grammar that the dialects and updates share. */
@NullMarked
package org.pelorus.federation.grammar;

import org.jspecify.annotations.NullMarked;
