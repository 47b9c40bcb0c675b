package org.pelorus.ingest.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.StringWriter;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;

class ReportJsonTest {
    @Property
    void numbersAreReadBackAsTheyWere(@ForAll @LongRange(min = -1_800_000_000, max = 1_800_000_000) long tenMillionths)
            throws Exception {
        Fix fix = new Fix(
                tenMillionths / 1e7, tenMillionths / 7e7, Math.abs(tenMillionths) / 100.0, 0.0, null, null, null, null);
        ObjectMapper mapper = new ObjectMapper();
        StringWriter text = new StringWriter();
        try (JsonGenerator json = mapper.createGenerator(text)) {
            json.writeStartObject();
            ReportJson.writeMembers(new Report(1, null, StationKind.CLASS_A, fix, Map.of(), false), json);
        }
        JsonNode read = mapper.readTree(text.toString());
        assertThat(Stream.of("lon", "lat", "speed", "course")
                        .map(name -> read.get(name).doubleValue()))
                .containsExactly(fix.lon(), fix.lat(), fix.speedKnots(), 0.0);
    }
}
