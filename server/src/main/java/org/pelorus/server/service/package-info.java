/** Puts the modules together into a running service. */
@NullMarked
package org.pelorus.server.service;

import org.jspecify.annotations.NullMarked;
