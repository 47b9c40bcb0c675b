package org.pelorus.server;

import static java.util.Objects.requireNonNullElse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;

/** The real AIS under PELORUS_TEST_DATA. A test that asks for it is skipped where that is not set. */
public final class TestData {
    private TestData() {}

    private static final String ROOT = requireNonNullElse(System.getenv("PELORUS_TEST_DATA"), "");

    public static boolean isPresent() {
        return !ROOT.isEmpty();
    }

    public static Path ais(String name) {
        return file("ais/" + name);
    }

    public static Path file(String path) {
        assumeTrue(isPresent(), "PELORUS_TEST_DATA is not set");
        return Path.of(ROOT, "data", path);
    }
}
