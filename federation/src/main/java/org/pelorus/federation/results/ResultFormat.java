package org.pelorus.federation.results;

import java.util.List;

/** A way of writing an answer. */
public sealed interface ResultFormat permits TableFormat, GraphFormat {
    /** The media types that ask for it; the first is its own. */
    List<String> mediaTypes();
}
