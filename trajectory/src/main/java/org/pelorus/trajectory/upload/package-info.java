/** A file's whole way: read, sent through Kafka, and waited for until it is stored. */
@NullMarked
package org.pelorus.trajectory.upload;

import org.jspecify.annotations.NullMarked;
