package org.pelorus.federation.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.GEO;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.junit.jupiter.api.Test;

class TableFormatTest {
    @Test
    void csvKeepsTextFromBecomingAFormulaAndNumbersAsTheyAre() throws Exception {
        assertThat(write(
                        TableFormat.CSV,
                        Values.literal("=1+1"),
                        Values.literal("@A,\"B\""),
                        Values.literal("-2+3"),
                        Values.literal("-1.5", XSD.DECIMAL),
                        null))
                .isEqualTo("v0,v1,v2,v3,v4\r\n'=1+1,\"'@A,\"\"B\"\"\",'-2+3,-1.5,\r\n");
    }

    @Test
    void geoJsonTakesTheFirstGeometryAndWindsItsRings() throws Exception {
        String written = write(
                TableFormat.GEOJSON,
                Values.literal("12.50", XSD.DECIMAL),
                wkt("POLYGON((0 0,0 1,1 1,0 0))"),
                wkt("POINT(1 2)"),
                Values.literal("007"),
                Values.literal(true));
        assertThat(new ObjectMapper().readTree(written)).isEqualTo(new ObjectMapper().readTree("""
                {"type": "FeatureCollection", "features": [{"type": "Feature",
                  "properties": {"v0": 12.5, "v2": "POINT(1 2)", "v3": "007", "v4": true},
                  "geometry": {"type": "Polygon", "coordinates": [[[0.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]]]}}]}"""));
    }

    @Test
    void geoJsonDoesNotPassOffAnotherSystemsCoordinatesAsDegrees() throws Exception {
        assertThat(write(
                        TableFormat.GEOJSON,
                        wkt("<http://www.opengis.net/def/crs/EPSG/0/3035> POINT(3400000 4200000)")))
                .contains("\"geometry\":null");
    }

    private static Value wkt(String text) {
        return Values.literal(text, GEO.WKT_LITERAL);
    }

    private static String write(TableFormat format, Value... solution) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        TableWriter writer = format.open(
                IntStream.range(0, solution.length).mapToObj(i -> "v" + i).toList(), out);
        writer.accept(solution);
        writer.finish();
        return out.toString(UTF_8);
    }
}
