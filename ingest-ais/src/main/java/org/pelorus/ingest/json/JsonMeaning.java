package org.pelorus.ingest.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.format.Reading;
import org.pelorus.ingest.nmea.SentenceReader;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Reason;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.row.Column;
import org.pelorus.ingest.row.Row;
import org.pelorus.ingest.row.RowMeaning;
import org.pelorus.ingest.text.Line;
import org.pelorus.ingest.text.UnreadableInput;

/** Turns JSON objects into reports: by the names of their members, after a {@link Dialect} has put them in order. */
final class JsonMeaning {
    private static final List<Dialect> DIALECTS = List.of(new Aisstream(), new Gpsd(), new NordicServices());

    /** The nested objects that speak of the vessel itself, and not of its destination or of the receiver. */
    private static final Pattern OWN_PART = Pattern.compile("(?:last|latest|current)?(?:known)?"
            + "(?:position|location|coordinates|vessel|ship|static|dynamic|voyage|dimension|navigation|kinematic)"
            + "(?:s|data|update|info|details)?|ais|message|payload|data|attributes|properties|identity|report[ab]?");

    private static final Set<String> OBJECT_TYPES = Set.of("Feature", "Point", "Position", "Staticdata");

    private static final Set<String> GPSD_CLASSES =
            Set.of("VERSION", "DEVICE", "DEVICES", "WATCH", "TPV", "SKY", "ATT", "GST", "PPS", "TOFF");

    private record Member(Column.Match match, String value) {}

    private final Reading reading;
    private final RowMeaning rows;
    private final SentenceReader sentences;
    private final Map<Column, String> chosen;

    JsonMeaning(Reading reading) throws UnreadableInput {
        this.reading = reading;
        this.rows = new RowMeaning(reading);
        this.sentences = new SentenceReader(reading);
        this.chosen = Column.chosenIn(reading.options());
    }

    void read(ObjectNode object, long line) throws IOException, BadLine {
        ObjectNode members = object.get("properties") instanceof ObjectNode properties ? properties : object;
        JsonNode record = object.path("geometry").isObject() ? withPlace(members, object.get("geometry")) : object;
        JsonNode nmea = record.path("nmea");
        if (isHousekeeping(record)) {
            reading.skip("other-object");
            if (record.hasNonNull("time")) {
                reading.clock().set(reading.times().parse(record.get("time").asText()));
            }
        } else if (nmea.isTextual() || (nmea.isArray() && !nmea.isEmpty())) {
            readSentences(nmea, row(record).text(Column.TIME), line);
        } else {
            readMembers(record);
        }
    }

    /** AISHub's word that all is well, and gpsd's other objects, of which its GNSS receiver's tell the time. */
    private static boolean isHousekeeping(JsonNode record) {
        return !record.path("ERROR").asBoolean(true)
                || GPSD_CLASSES.contains(record.path("class").asText());
    }

    private void readMembers(JsonNode record) throws IOException, BadLine {
        Dialect dialect = DIALECTS.stream()
                .filter(candidate -> candidate.speaks(record))
                .findFirst()
                .orElse(null);
        Row row = row(dialect == null ? record : dialect.plain(record.deepCopy()));
        if (row.text(Column.MMSI) == null && record.hasNonNull("error")) {
            throw new BadLine(
                    Reason.NOT_AIS,
                    "the source says: "
                            + record.get("error").asText(record.get("error").toString()));
        }
        boolean untimed = row.text(Column.TIME) == null && row.text(Column.DATE) == null;
        if (untimed && (dialect instanceof Gpsd || reading.options().startTime() != null)) {
            Report report = rows.untimedReport(row);
            if (report != null) {
                reading.clock().pass(report, Gpsd.announcedTime(record), Map::of);
            }
        } else {
            rows.read(row);
        }
    }

    void readSentence(String text, long line) throws IOException {
        for (String sentence : text.split("\\R", -1)) {
            sentences.read(new Line(line, sentence, false));
        }
    }

    boolean namesAVessel(ObjectNode object) {
        return row(object).text(Column.MMSI) != null;
    }

    void finish() throws IOException {
        sentences.finish();
    }

    /** AIS-catcher's objects hold the sentences themselves, which leaves nothing to interpret. */
    private void readSentences(JsonNode nmea, @Nullable String time, long line) throws IOException, BadLine {
        if (time != null) {
            sentences.announce(reading.times().parse(time));
        }
        for (JsonNode sentence : nmea.isArray() ? nmea : List.of(nmea)) {
            readSentence(sentence.asText(), line);
        }
    }

    private static JsonNode withPlace(ObjectNode properties, JsonNode geometry) throws BadLine {

        if (!geometry.path("type").asText().equalsIgnoreCase("Point")
                || geometry.path("coordinates").size() < 2) {
            throw new BadLine(Reason.NO_POSITION, "the feature's geometry is not a point");
        }
        // Under the most trusted names, so that they come before any copy among the properties.
        ObjectNode placed = properties.objectNode();
        placed.set("longitude", geometry.at("/coordinates/0"));
        placed.set("latitude", geometry.at("/coordinates/1"));
        properties.properties().forEach(member -> placed.putIfAbsent(member.getKey(), member.getValue()));
        return placed;
    }

    /** Members of its own nested objects count too, after those above them. */
    private Row row(JsonNode record) {
        Row row = new Row();
        for (List<JsonNode> level = List.of(record); !level.isEmpty(); ) {
            List<Member> members = new ArrayList<>();
            List<JsonNode> below = new ArrayList<>();
            level.stream().flatMap(object -> object.properties().stream()).forEach(member -> {
                Column.Match match = member.getValue().isValueNode() ? match(member.getKey(), member.getValue()) : null;
                if (match != null) {
                    String value = text(member.getValue());
                    // AIS-catcher's time is in UTC, whatever --timezone says of other files.
                    members.add(new Member(
                            match, member.getKey().equals("rxtime") && value.matches("\\d{14}") ? value + "Z" : value));
                } else if (member.getValue().isObject()
                        && OWN_PART.matcher(Column.simplify(member.getKey())).matches()) {
                    below.add(member.getValue());
                }
            });
            members.sort(Comparator.comparingInt(member -> member.match.rank()));
            members.forEach(member -> row.put(member.match.column(), member.value, member.match.factor()));
            level = below;
        }
        return row;
    }

    private Column.@Nullable Match match(String name, JsonNode value) {
        for (Map.Entry<Column, String> choice : chosen.entrySet()) {
            if (choice.getValue().equalsIgnoreCase(name)) {
                return new Column.Match(choice.getKey(), -1, choice.getKey().factorIn(name));
            }
        }
        Column.Match match = Column.named(name);
        boolean doubtful = name.equals("type") && OBJECT_TYPES.contains(value.asText());
        return match == null || doubtful || chosen.containsKey(match.column()) ? null : match;
    }

    private static String text(JsonNode value) {
        return value.isDouble() && Double.isFinite(value.asDouble())
                ? value.decimalValue().toPlainString()
                : value.asText().strip();
    }
}
