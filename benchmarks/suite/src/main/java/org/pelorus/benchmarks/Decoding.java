package org.pelorus.benchmarks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/** {@code pelorus decode} beside {@code gpsdecode}: whole processes, from a file of real sentences to JSON in a pipe. */
final class Decoding {
    private static final List<String> LOGS = List.of(
            "dma_2013_gatehouse.txt.gz",
            "opencpn_guernsey.txt.gz",
            "simpleais_leading_epoch.ais",
            "aisparser_SAR.log",
            "signalk_merrimac.log");

    /** Bare, since gpsdecode does not read what loggers write around a sentence. */
    private static final Pattern SENTENCE = Pattern.compile("![A-Z]{2}VDM,[^*\\n]*\\*[0-9A-F]{2}");

    private static final Pattern PLACE = Pattern.compile("\"mmsi\":\"?(\\d+).*\"lon\":([^,]+),\"lat\":([^,}]+)");

    /** gpsdecode passes over the talker WS, and Pelorus over the message type 11. */
    private static final double LEAST_AGREEMENT = 0.99;

    private Decoding() {}

    static void compare(Bench bench) throws Exception {
        if (!bench.hasRealData()) {
            return;
        }
        List<String> sentences = new ArrayList<>();
        for (String log : LOGS) {
            InputStream file = Files.newInputStream(bench.real("ais/" + log));
            try (InputStream in = log.endsWith(".gz") ? new GZIPInputStream(file) : file) {
                SENTENCE.matcher(new String(in.readAllBytes(), ISO_8859_1))
                        .results()
                        .map(MatchResult::group)
                        .forEach(sentences::add);
            }
        }
        Path once = Files.write(bench.work().resolve("once.nmea"), sentences);
        Set<String> ourPlaces = places(pelorus(bench, once));
        Set<String> theirPlaces = places(gpsd(once));
        long agreed = ourPlaces.stream().filter(theirPlaces::contains).count();
        double agreement = (double) agreed / (ourPlaces.size() + theirPlaces.size() - agreed);
        Bench.check(
                agreement >= LEAST_AGREEMENT, "The decoders agree on only %.3f of the places.".formatted(agreement));

        long count = bench.scaled(5_000_000);
        Path all = bench.work().resolve("all.nmea");
        try (Writer out = Files.newBufferedWriter(all)) {
            for (int i = 0; i < count; i++) {
                out.write(sentences.get(i % sentences.size()) + "\n");
            }
        }
        double times = (double) count / sentences.size();
        double[] millis = Timings.sideBySide(
                wholly(() -> pelorus(bench, all), pelorus(bench, once), times),
                wholly(() -> gpsd(all), gpsd(once), times));
        Bench.report(
                "Decoding %,d real sentences; %.1f%% of the places agree".formatted(count, 100 * agreement),
                Timings.text(millis[0]),
                "gpsdecode: %s, or %.1f×".formatted(Timings.text(millis[1]), millis[1] / millis[0]),
                "4×",
                millis[1] >= 4 * millis[0]);
    }

    /** A run must print about so many times as much as the sample, lest a crash pass for speed. */
    private static Timings.Task wholly(Callable<InputStream> decoder, InputStream sample, double times)
            throws IOException {
        double least = 0.95 * Math.floor(times) * Endpoint.drain(sample);
        return () -> Bench.check(Endpoint.drain(decoder.call()) >= least, "A decoder stopped short.");
    }

    private static InputStream pelorus(Bench bench, Path file) throws IOException {
        return output(new ProcessBuilder(bench.launcher(), "decode", file.toString()));
    }

    private static InputStream gpsd(Path file) throws IOException {
        return output(new ProcessBuilder("gpsdecode").redirectInput(file.toFile()));
    }

    private static InputStream output(ProcessBuilder program) throws IOException {
        return program.redirectError(ProcessBuilder.Redirect.DISCARD).start().getInputStream();
    }

    /** The MMSI and place of each report that has one, in AIS's own units. */
    private static Set<String> places(InputStream json) throws IOException {
        Set<String> places = new HashSet<>();
        try (json) {
            for (MatchResult place : PLACE.matcher(new String(json.readAllBytes(), UTF_8))
                    .results()
                    .toList()) {
                long mmsi = Long.parseLong(place.group(1));
                double lon = Double.parseDouble(place.group(2));
                double lat = Double.parseDouble(place.group(3));
                if (mmsi > 0 && mmsi < 1_000_000_000 && Math.abs(lon) <= 180 && Math.abs(lat) <= 90) {
                    places.add(mmsi + " " + Math.round(lon * 600_000) + " " + Math.round(lat * 600_000));
                }
            }
        }
        return places;
    }
}
