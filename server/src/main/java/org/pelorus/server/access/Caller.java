package org.pelorus.server.access;

import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * Who makes a request.
 *
 * @param name as the audit log has it
 * @param stillValid false once its token is revoked or has expired
 */
public record Caller(String name, Set<Role> roles, BooleanSupplier stillValid) {
    /** Whoever reaches a service that has no login. */
    public static final Caller LOCAL = new Caller("local", Set.of(Role.ADMIN), () -> true);

    public boolean may(Role needed) {
        return roles.stream().anyMatch(role -> role.covers(needed));
    }
}
