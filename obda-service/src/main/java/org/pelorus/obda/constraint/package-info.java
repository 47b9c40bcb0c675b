/** Sets of points as Boolean combinations of linear constraints, and the way to and from geometries. */
@NullMarked
package org.pelorus.obda.constraint;

import org.jspecify.annotations.NullMarked;
