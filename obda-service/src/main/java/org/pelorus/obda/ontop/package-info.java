/** Every use of Ontop, so that an upgrade stays within this package. */
@NullMarked
package org.pelorus.obda.ontop;

import org.jspecify.annotations.NullMarked;
