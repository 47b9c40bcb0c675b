/** The collections of OGC API Features, and the moving features among them. */
@NullMarked
package org.pelorus.server.ogc;

import org.jspecify.annotations.NullMarked;
