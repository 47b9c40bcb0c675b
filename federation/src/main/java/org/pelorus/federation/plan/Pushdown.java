package org.pelorus.federation.plan;

/** How much of a query goes into SQL. */
public enum Pushdown {
    /** All that can. */
    MOST,
    /** Only joins and unions of triple patterns. It is slow, and shows whether SQL and memory give the same answers. */
    PATTERNS
}
