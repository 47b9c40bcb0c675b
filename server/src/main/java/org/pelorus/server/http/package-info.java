/** The HTTP routes. docs/http.md describes them. */
@NullMarked
package org.pelorus.server.http;

import org.jspecify.annotations.NullMarked;
