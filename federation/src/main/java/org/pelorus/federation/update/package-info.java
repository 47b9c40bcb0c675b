/** SPARQL 1.1 Update on the statements, with valid time. */
@NullMarked
package org.pelorus.federation.update;

import org.jspecify.annotations.NullMarked;
