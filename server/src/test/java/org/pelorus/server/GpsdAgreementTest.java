package org.pelorus.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds {@code decode --raw} to gpsd's own decoding of its sample, field by field. */
class GpsdAgreementTest {
    private static final Set<Integer> TYPES = Set.of(1, 2, 3, 4, 5, 9, 18, 19, 21, 24, 27);
    private static final Set<String> NOT_OF_THE_MESSAGE = Set.of("class", "device", "scaled");

    /** gpsd prints it; we reject it, since it lies at 205° east and 109° north. */
    private static final int OFF_THE_EARTH = 972_158_237;

    @Test
    void everyFieldOfEveryMessageAgrees() throws Exception {
        List<JsonNode> theirs = Api.JSON
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(TestData.ais("sample.aivdm.js.chk").toFile())
                .readAll()
                .stream()
                .filter(message -> TYPES.contains(message.get("type").asInt())
                        && message.get("mmsi").asInt() != OFF_THE_EARTH)
                .toList();
        Cli decode = Cli.run("decode", "--raw", TestData.ais("sample.aivdm"));
        List<JsonNode> ours = joinStaticParts(decode.json());
        assertThat(decode.err()).contains("1 position-out-of-range");
        assertThat(ours)
                .hasSameSizeAs(theirs)
                .extracting(report -> report.at("/raw/type").asInt())
                .containsAll(TYPES);
        for (int i = 0; i < ours.size(); i++) {
            for (var field : theirs.get(i).properties()) {
                if (!NOT_OF_THE_MESSAGE.contains(field.getKey())
                        && !field.getKey().endsWith("_text")) {
                    compare(field.getKey(), field.getValue(), ours.get(i));
                }
            }
        }
    }

    /** gpsd prints the parts A and B of a type 24 as one message, and nothing for a part that has no partner. */
    private static List<JsonNode> joinStaticParts(List<JsonNode> reports) {
        Map<String, JsonNode> partsA = new HashMap<>();
        List<JsonNode> joined = new ArrayList<>();
        for (JsonNode report : reports) {
            String mmsi = report.get("mmsi").asText();
            if (report.at("/raw/type").asInt() != 24) {
                joined.add(report);
            } else if (report.at("/raw/partno").asInt() == 0) {
                partsA.put(mmsi, report);
            } else if (partsA.containsKey(mmsi)) {
                joined.add(report);
                ((ObjectNode) report.get("raw"))
                        .set("shipname", partsA.remove(mmsi).at("/raw/shipname"));
            }
        }
        return joined;
    }

    private static void compare(String name, JsonNode expected, JsonNode report) {
        JsonNode raw = report.get("raw");
        String what = name + " of " + report;
        boolean coarse = raw.get("type").asInt() == 27;
        switch (name) {
            case "lon", "lat" -> {
                boolean available = Math.abs(expected.asDouble()) != (name.equals("lon") ? 181 : 91);
                assertThat(report.has(name)).as(what).isEqualTo(available);
                assertThat(report.path(name).asDouble(expected.asDouble()))
                        .as(what)
                        .isCloseTo(expected.asDouble(), within(coarse ? 5e-5 : 1e-9));
            }
            case "speed", "course", "draught" ->
                assertThat(report.get(name).asDouble()).as(what).isEqualTo(expected.asDouble());
            case "turn" -> assertThat(turn(raw.get(name).asInt())).as(what).isEqualTo(expected.asText());
            case "timestamp" ->
                assertThat(format(
                                "%04d-%02d-%02dT%02d:%02d:%02dZ",
                                raw, "year", "month", "day", "hour", "minute", "second"))
                        .as(what)
                        .isEqualTo(expected.asText());
            case "eta" ->
                assertThat(format("%02d-%02dT%02d:%02dZ", raw, "month", "day", "hour", "minute"))
                        .as(what)
                        .isEqualTo(expected.asText());
            // One message lacks the last five bits of this field. gpsd prints the 14 that are left; we leave it out.
            case "radio" -> assertThat(raw.path(name).asInt(1076)).as(what).isEqualTo(expected.asInt());
            case "name" -> assertThat(report.get(name).asText()).as(what).isEqualTo(expected.asText());
            // gpsd reads the vendor by the standard's older layout, in which it also covers the model and the serial
            // number.
            case "vendorid" ->
                assertThat(raw.get(name).asText())
                        .as(what)
                        .isEqualTo(expected.asText().substring(0, 3));
            default ->
                assertThat(raw.get(name).asText())
                        .as(what)
                        .isEqualTo(expected.isBoolean() ? expected.asBoolean() ? "1" : "0" : expected.asText());
        }
    }

    private static String turn(int sent) {
        return switch (sent) {
            case -128 -> "n/a";
            case -127 -> "fastleft";
            case 127 -> "fastright";
            default -> String.format(Locale.ROOT, "%.2f", Math.signum(sent) * Math.pow(sent / 4.733, 2));
        };
    }

    private static String format(String pattern, JsonNode raw, String... fields) {
        return String.format(
                Locale.ROOT,
                pattern,
                Stream.of(fields).map(field -> raw.get(field).asInt()).toArray());
    }
}
