package org.pelorus.federation.results;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.vocabulary.GEO;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

/**
 * A feature for each solution. Its geometry is the solution's first WKT literal in longitude and latitude, or null;
 * the other values are its properties.
 */
final class GeoJsonTable implements TableWriter {
    private static final JsonFactory JSON = new JsonFactory();
    private static final String CRS84 = "<http://www.opengis.net/def/crs/OGC/1.3/CRS84>";
    private static final Pattern JSON_NUMBER = Pattern.compile("-?(?:0|[1-9]\\d*)(?:\\.\\d+)?(?:[eE][+-]?\\d+)?");

    private final List<String> variables;
    private final JsonGenerator json;
    private final WKTReader wkt = new WKTReader();

    GeoJsonTable(List<String> variables, OutputStream out) throws IOException {
        this.variables = variables;
        this.json = JSON.createGenerator(out);
        json.writeStartObject();
        json.writeStringField("type", "FeatureCollection");
        json.writeArrayFieldStart("features");
    }

    @Override
    public void accept(@Nullable Value[] solution) throws IOException {
        json.writeStartObject();
        json.writeStringField("type", "Feature");
        json.writeObjectFieldStart("properties");
        Geometry geometry = null;
        for (int i = 0; i < solution.length; i++) {
            Value value = solution[i];
            Geometry found = geometry == null ? geometry(value) : null;
            if (found != null) {
                geometry = found;
            } else if (value != null) {
                json.writeFieldName(variables.get(i));
                writeProperty(value);
            }
        }
        json.writeEndObject();
        json.writeFieldName("geometry");
        if (geometry == null) {
            json.writeNull();
        } else {
            GeoJsonGeometry.write(geometry, json);
        }
        json.writeEndObject();
    }

    private @Nullable Geometry geometry(@Nullable Value value) {
        if (!(value instanceof Literal literal) || !literal.getDatatype().equals(GEO.WKT_LITERAL)) {
            return null;
        }
        try {
            return wkt.read(literal.getLabel().replace(CRS84, ""));
        } catch (ParseException | IllegalArgumentException notInLongitudeAndLatitude) {
            return null;
        }
    }

    private void writeProperty(Value value) throws IOException {
        String text = value.stringValue();
        CoreDatatype.XSD type = value instanceof Literal literal
                ? literal.getCoreDatatype().asXSDDatatype().orElse(null)
                : null;
        if (type == CoreDatatype.XSD.BOOLEAN) {
            json.writeBoolean(text.equals("true") || text.equals("1"));
        } else if (type != null
                && type.isNumericDatatype()
                && JSON_NUMBER.matcher(text).matches()) {
            json.writeNumber(text);
        } else {
            json.writeString(text);
        }
    }

    @Override
    public void finish() throws IOException {
        json.writeEndArray();
        json.writeEndObject();
        json.flush();
    }
}
