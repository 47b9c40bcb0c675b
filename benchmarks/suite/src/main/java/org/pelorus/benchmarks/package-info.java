/** The comparisons of {@code docs/performance.md}. They drive the launcher's service over HTTP, TCP and JDBC. */
@NullMarked
package org.pelorus.benchmarks;

import org.jspecify.annotations.NullMarked;
