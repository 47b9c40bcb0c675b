package org.pelorus.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;
import java.util.Map;

/**
 * What a command has of the world.
 *
 * @param interactive whether a person watches standard error
 */
public record Terminal(
        InputStream in, OutputStream out, PrintStream err, Map<String, String> environment, boolean interactive) {
    static Terminal ofProcess() {
        // Not System.out: it would hide a full disk or a closed pipe. Java cannot tell a terminal, so the launcher
        // does.
        return new Terminal(
                System.in,
                new FileOutputStream(FileDescriptor.out),
                new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8),
                System.getenv(),
                Boolean.getBoolean("pelorus.terminal"));
    }

    /** A line of the result. */
    void print(String line) throws IOException {
        out.write((line + "\n").getBytes(UTF_8));
    }

    /** A line of progress or complaint. */
    void say(String line) {
        err.println(harmless(line));
    }

    /** Without the control characters by which data could drive a terminal. */
    static String harmless(String text) {
        return text.replaceAll("[\\p{Cc}&&[^\n\t]]", "\uFFFD");
    }

    /** The JDK's messages for files are only the path. */
    static String describe(Exception failure) {
        if (failure instanceof NoSuchFileException) {
            return "There is no file or folder " + failure.getMessage() + ".";
        }
        return failure instanceof AccessDeniedException
                ? "Permission is denied for " + failure.getMessage() + "."
                : String.valueOf(failure.getMessage());
    }

    static String count(long number, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
    }
}
