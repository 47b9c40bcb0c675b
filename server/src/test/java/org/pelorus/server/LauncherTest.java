package org.pelorus.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher's own logic, with shell functions in place of the package manager and Maven. */
class LauncherTest {
    private static final Path SCRIPTS = Path.of(System.getProperty("pelorus.checkout"), "deploy", "checkout");
    private static final String NEED = "has_thing() { [ -f installed ]; }; ";

    @TempDir
    Path folder;

    @Test
    void rootInstallsWhatIsMissingAndSaysSo() throws Exception {
        program("apt-get", "echo \"$*\" >> calls; touch installed");
        Cli run = bash(NEED + "id() { echo 0; }; require thing; require thing");
        assertThat(run)
                .isEqualTo(new Cli(
                        0,
                        "",
                        "Installing thing: apt-get update && apt-get install -y --no-install-recommends thing\n"));
        assertThat(folder.resolve("calls")).hasContent("update\ninstall -y --no-install-recommends thing");
    }

    @Test
    void aUserWhoCannotInstallGetsTheExactCommand() throws Exception {
        program("apt-get", "touch installed");
        program("sudo", "exit 1");
        Cli run = bash(NEED + "id() { echo 1000; }; require thing");
        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.err())
                .endsWith("\n  sudo apt-get update && sudo apt-get install -y --no-install-recommends thing\n");
        assertThat(folder.resolve("installed")).doesNotExist();
    }

    @Test
    void anInstallThatFailsShowsWhy() throws Exception {
        program("apt-get", "echo 'E: no network'; exit 100");
        assertThat(bash(NEED + "id() { echo 0; }; require thing").err())
                .contains("E: no network", "That did not install thing");
    }

    @Test
    void buildsWhenASourceChangesOrGoesAndOnlyThen() throws Exception {
        program("mvn", "echo built >> calls; mkdir -p server/target/lib");
        Path source = Files.writeString(
                Files.createDirectories(folder.resolve("server/src/main")).resolve("A.java"), "one");
        List<Long> builds = new ArrayList<>();
        for (String change :
                List.of("true", "touch " + source, "echo two > " + source, "echo x > README.md", "rm " + source)) {
            assertThat(bash(change + "; build_if_stale").exitCode()).isZero();
            builds.add(Files.readString(folder.resolve("calls")).lines().count());
        }
        assertThat(builds).containsExactly(1L, 1L, 2L, 2L, 3L);
    }

    private void program(String name, String body) throws IOException {
        Path file = Files.writeString(
                Files.createDirectories(folder.resolve("bin")).resolve(name), "#!/bin/sh\n" + body + "\n");
        assertThat(file.toFile().setExecutable(true)).isTrue();
    }

    private Cli bash(String script) throws Exception {
        Process bash = new ProcessBuilder(
                        "bash",
                        "-c",
                        "set -euo pipefail; PATH=$PWD/bin:$PATH checkout=$PWD; . \"$0/../launcher/install.sh\"; . \"$0/build.sh\"; "
                                + script,
                        SCRIPTS.toString())
                .directory(folder.toFile())
                .start();
        String err = new String(bash.getErrorStream().readAllBytes(), UTF_8);
        return new Cli(bash.waitFor(), new String(bash.getInputStream().readAllBytes(), UTF_8), err);
    }
}
