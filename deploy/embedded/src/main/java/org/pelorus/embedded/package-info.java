/** A PostgreSQL cluster and a Kafka broker that live in a directory and for as long as this process does. */
@NullMarked
package org.pelorus.embedded;

import org.jspecify.annotations.NullMarked;
