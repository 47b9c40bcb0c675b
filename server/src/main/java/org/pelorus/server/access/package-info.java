/** Who may do what: roles, tokens and the audit log. */
@NullMarked
package org.pelorus.server.access;

import org.jspecify.annotations.NullMarked;
