package org.pelorus.federation.table;

/** One record of a source. */
interface Fields {

    /** Without padding; empty where it has none. */
    String get(String name);
}
