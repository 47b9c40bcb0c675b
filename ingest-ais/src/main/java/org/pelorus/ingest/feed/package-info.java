/** Live sources of AIS, kept connected. */
@NullMarked
package org.pelorus.ingest.feed;

import org.jspecify.annotations.NullMarked;
