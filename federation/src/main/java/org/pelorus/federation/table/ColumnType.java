package org.pelorus.federation.table;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;
import org.pelorus.ingest.text.Instants;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.Shapes;
import org.pelorus.trajectory.feature.Geometries;

/** What a column of a virtual table holds, and how a source's text becomes that. */
enum ColumnType {
    TEXT("text"),
    INTEGER("bigint"),
    DECIMAL("numeric"),
    NUMBER("float8"),
    BOOLEAN("boolean"),
    DATE("date"),
    TIME("timestamptz"),
    /** From WKT or GeoJSON. */
    GEOMETRY("geometry(Geometry, 4326)"),
    /** From a longitude and a latitude. */
    POINT("geometry(Geometry, 4326)");

    private static final Pattern ABSENT = Pattern.compile("(?i)|[-–—]|n/?a|nan|null");
    private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d+)?");

    final String sql;

    ColumnType(String sql) {
        this.sql = sql;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean isSpatial() {
        return this == GEOMETRY || this == POINT;
    }

    /** As PostgreSQL reads it; null for no value. A wrong one is refused with an {@link IllegalArgumentException}. */
    @Nullable
    String read(String text, @Nullable DateTimeFormatter format) {
        if (this == TEXT || ABSENT.matcher(text).matches()) {
            return this == TEXT && !text.isEmpty() ? text.replace('\0', '\uFFFD') : null;
        }
        try {
            return switch (this) {
                case INTEGER -> String.valueOf(number(text).longValueExact());
                case DECIMAL, NUMBER -> number(text).toString();
                case BOOLEAN -> requireOneOf(text, "true|false|yes|no|t|f|y|n|0|1");
                case DATE ->
                    requireOneOf(
                            (format != null
                                            ? LocalDate.parse(text, format)
                                            : LocalDate.ofInstant(Instants.parse(text), ZoneOffset.UTC))
                                    .toString(),
                            "(?!0000)\\d.*");
                case TIME -> requireOneOf(time(text, format).toString(), "(?!0000)\\d.*");
                default -> Shapes.hex(geometry(text));
            };
        } catch (IllegalArgumentException
                | ArithmeticException
                | DateTimeException
                | ParseException
                | JsonProcessingException e) {
            throw new IllegalArgumentException(
                    "\"%s\" is no %s".formatted(StringUtils.abbreviate(text, 60), label()), e);
        }
    }

    private static String requireOneOf(String text, String forms) {
        if (!text.matches("(?i)" + forms)) {
            throw new IllegalArgumentException();
        }
        return text;
    }

    private static BigDecimal number(String text) {
        BigDecimal number = new BigDecimal(
                text.indexOf(',') > 0 && GROUPED.matcher(text).matches()
                        ? text.replace(",", "")
                        : text.replace('\u2212', '-'));
        if (Math.abs(number.precision() - number.scale()) > 300) {
            throw new ArithmeticException();
        }
        return number;
    }

    private static Instant time(String text, @Nullable DateTimeFormatter format) {
        if (format != null) {
            return Instant.from(format.withZone(ZoneOffset.UTC).parse(text));
        }
        return text.matches("\\d{9,13}")
                ? Instant.ofEpochMilli(Long.parseLong(text) * (text.length() > 10 ? 1 : 1000))
                : Instants.parse(text);
    }

    private static Geometry geometry(String text) throws ParseException, JsonProcessingException {
        if (text.startsWith("{")) {
            return Geometries.any(JsonRecords.JSON.readTree(text));
        }
        Geometry shape = new WKTReader().read(text);
        if (shape instanceof Point point && !point.isEmpty() && Math.abs(point.getX()) <= 360) {
            shape = Shapes.FACTORY.createPoint(new Coordinate(Earth.wrap(point.getX()), point.getY()));
        }
        if (!shape.isEmpty() && !new Envelope(-180, 180, -90, 90).covers(shape.getEnvelopeInternal())) {
            throw new IllegalArgumentException();
        }
        return shape.isValid() ? shape : GeometryFixer.fix(shape);
    }
}
