package org.pelorus.server.http;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.pelorus.server.access.Role;

/** The roles of which a route's caller must have one. A route without this or {@link Open} is denied to all. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@interface Needs {
    Role[] value();
}
