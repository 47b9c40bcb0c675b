package org.pelorus.server.sparql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pelorus.server.Cli;
import org.pelorus.server.SharedService;

/** Makes, imports and reads grids with GDAL. */
final class GridFiles {
    private GridFiles() {}

    static String run(String input, Object... command) throws Exception {
        Process process = new ProcessBuilder(
                        Stream.of(command).map(String::valueOf).toList())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (OutputStream in = process.getOutputStream()) {
            in.write(input.getBytes(UTF_8));
        }
        String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
        process.waitFor();
        return printed;
    }

    static String load(Path file, Object... flags) {
        Cli cli = SharedService.cli(
                "",
                Stream.concat(Stream.of("import", "grid", file), Stream.of(flags))
                        .toArray());
        assertThat(cli.exitCode()).as(cli.err()).isZero();
        return cli.out();
    }

    /** NaN for no value. Each point is its longitude, a space, and its latitude. */
    static List<Double> byGdal(String source, int band, String system, double noData, List<String> points)
            throws Exception {
        return run(String.join("\n", points) + "\n", "gdallocationinfo", "-valonly", "-b", band, system, source)
                .lines()
                .map(value -> value.matches("|-?nan") || Double.parseDouble(value) == noData
                        ? Double.NaN
                        : Double.parseDouble(value))
                .toList();
    }

    /** From ESRI's text format, with 9 for no value. */
    static Path made(
            Path folder, String name, int columns, int rows, String corner, IntBinaryOperator value, Object... flags)
            throws Exception {
        Path text = Files.writeString(
                folder.resolve(name + ".asc"),
                "ncols %s\nnrows %s\n%s\nNODATA_value 9\n%s\n"
                        .formatted(
                                columns,
                                rows,
                                corner,
                                IntStream.range(0, columns * rows)
                                        .mapToObj(i -> String.valueOf(value.applyAsInt(i % columns, i / columns)))
                                        .collect(Collectors.joining(" "))));
        run(
                "",
                Stream.concat(Stream.of("gdal_translate", text, folder.resolve(name)), Stream.of(flags))
                        .toArray());
        return folder.resolve(name);
    }
}
