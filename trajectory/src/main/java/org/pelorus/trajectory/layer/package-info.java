/** Users' features of any kind, as tables in the schema {@code pelorus_layers}. */
@NullMarked
package org.pelorus.trajectory.layer;

import org.jspecify.annotations.NullMarked;
