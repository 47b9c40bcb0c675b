/** What the dashboard keeps on the server: saved maps, and where its tiles come from. */
@NullMarked
package org.pelorus.server.map;

import org.jspecify.annotations.NullMarked;
