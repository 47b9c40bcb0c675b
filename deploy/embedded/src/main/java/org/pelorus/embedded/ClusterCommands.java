package org.pelorus.embedded;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds the commands that run PostgreSQL's programs on one cluster.
 *
 * <p>PostgreSQL refuses to run as root, and its own user cannot enter root's home. So under root the shell opens the
 * cluster's folder, drops its rights, and hands the folder on as {@code /proc/self/fd/9}, which works whatever the
 * permissions of the folders above it.
 */
final class ClusterCommands {
    private static final String OPENED_FOLDER = "/proc/self/fd/9/.";

    /** Asks the server for a fast shutdown once standard input closes, which it does however this process ends. */
    private static final String WATCH_PARENT =
            "exec 8<&0; ( (read -r _ <&8; kill -INT $$) & ); exec 0</dev/null 8<&-; ";

    private final Path bin;
    private final @Nullable String unprivilegedUser;

    ClusterCommands(Path bin) throws IOException {
        this.bin = bin;
        this.unprivilegedUser = Programs.output("id", "-u").equals("0") ? chooseUser() : null;
    }

    private static String chooseUser() throws IOException {
        if (!Programs.exists("setpriv")) {
            throw new StartupException("PostgreSQL cannot run as root without setpriv; install "
                    + "util-linux, or run Pelorus as an ordinary user.");
        }
        return Programs.output("id", "-u", "postgres").isEmpty() ? "nobody" : "postgres";
    }

    /** Gives the folder and all in it to the user that the server runs as. A copied or restored one is root's. */
    void handOver(Path cluster) throws IOException {
        if (unprivilegedUser != null && !Files.getOwner(cluster).getName().equals(unprivilegedUser)) {
            Programs.output("chown", "-R", unprivilegedUser + ":", cluster.toString());
        }
        Files.setPosixFilePermissions(cluster, PosixFilePermissions.fromString("rwx------"));
    }

    /** A program that ends by itself. */
    ProcessBuilder tool(Path cluster, String program, List<String> arguments) throws IOException {
        return command("", cluster, program, arguments);
    }

    /** The server, which stops when the returned process's standard input is closed. */
    ProcessBuilder server(Path cluster, List<String> arguments) throws IOException {
        ProcessBuilder server = command(WATCH_PARENT, cluster, "postgres", arguments);
        // By default glibc returns freed memory at once, and faulting it in again doubles the time of work on long
        // lines.
        server.environment().putIfAbsent("MALLOC_TRIM_THRESHOLD_", String.valueOf(16 << 20));
        server.environment().putIfAbsent("MALLOC_MMAP_THRESHOLD_", String.valueOf(16 << 20));
        return server;
    }

    private ProcessBuilder command(String prologue, Path cluster, String program, List<String> arguments)
            throws IOException {
        List<String> command = new ArrayList<>();
        if (Programs.exists("setsid")) {
            // Out of the terminal's process group: Ctrl-C must stop the writers before their database.
            command.add("setsid");
        }
        command.addAll(List.of("sh", "-c", prologue + "exec 9<\"$0\"; exec \"$@\"", cluster.toString()));
        if (unprivilegedUser != null) {
            String group = Programs.output("id", "-g", unprivilegedUser);
            command.addAll(List.of("setpriv", "--reuid", unprivilegedUser, "--regid", group, "--clear-groups"));
        }
        command.add(bin.resolve(program).toString());
        command.addAll(arguments);
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(new File("/")).redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.startsWith("PG"));
        builder.environment().put("PGDATA", unprivilegedUser == null ? cluster.toString() : OPENED_FOLDER);
        builder.environment().put("LC_ALL", "C");
        return builder;
    }
}
