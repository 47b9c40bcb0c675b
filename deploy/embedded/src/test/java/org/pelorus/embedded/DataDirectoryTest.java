package org.pelorus.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataDirectoryTest {
    @TempDir
    Path folder;

    @Test
    void hasOneUserAtATime() throws Exception {
        DataDirectory first = DataDirectory.lock(folder);
        assertThatThrownBy(() -> DataDirectory.lock(folder.resolve(".")))
                .hasMessageContaining("Another Pelorus is running");
        first.close();
        try (var second = DataDirectory.lock(folder)) {
            assertThat(second.kafka()).hasParentRaw(folder.toRealPath());
        }
    }

    @Test
    void aFileIsNoDirectory() throws Exception {
        Path file = Files.createFile(folder.resolve("file"));
        assertThatThrownBy(() -> DataDirectory.lock(file)).hasMessageContainingAll(file.toString(), "it is a file");
    }
}
