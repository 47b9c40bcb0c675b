/** The formats of answers. Every writer streams. */
@NullMarked
package org.pelorus.federation.results;

import org.jspecify.annotations.NullMarked;
