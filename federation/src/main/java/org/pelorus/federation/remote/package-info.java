/** Calls to other SPARQL endpoints, within what the administrator allows. */
@NullMarked
package org.pelorus.federation.remote;

import org.jspecify.annotations.NullMarked;
