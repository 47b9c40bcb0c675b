/** Users' own triples with valid time, as PostGIS stores them. */
@NullMarked
package org.pelorus.federation.statement;

import org.jspecify.annotations.NullMarked;
