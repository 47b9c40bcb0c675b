package org.pelorus.server.access;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** What a caller may do. */
public enum Role {
    VIEWER,
    ANALYST,
    EDITOR,
    OPERATOR,
    FEEDER,
    ADMIN;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public static Optional<Role> find(String label) {
        return Stream.of(values())
                .filter(role -> role.label().equalsIgnoreCase(label))
                .findFirst();
    }

    /** Refuses an unknown one with an {@link IllegalArgumentException}. */
    public static Role of(String label) {
        return find(label)
                .orElseThrow(() -> new IllegalArgumentException(
                        "There is no role \"%s\"; there are viewer, analyst, editor, operator, feeder and admin."
                                .formatted(label)));
    }

    /** An admin may do all, an editor what an analyst may, and all but feeders may view. */
    public boolean covers(Role needed) {
        return this == needed
                || this == ADMIN
                || (needed == ANALYST && this == EDITOR)
                || (needed == VIEWER && this != FEEDER);
    }
}
