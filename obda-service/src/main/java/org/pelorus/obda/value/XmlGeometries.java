package org.pelorus.obda.value;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * The simple features of GML 2, GML 3 and KML, which share their structure. JTS reads no GML 3. Elements are known by
 * their local names, since published data has many namespaces for them, and often none.
 */
final class XmlGeometries {
    private static final GeometryFactory FACTORY = Shape.FACTORY;

    private XmlGeometries() {}

    static Shape read(String text, ReferenceSystems systems) {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            DocumentBuilder parser = factory.newDocumentBuilder();
            parser.setErrorHandler(new DefaultHandler());
            Element root = parser.parse(new InputSource(new StringReader(text))).getDocumentElement();
            String system = root.getAttribute("srsName");
            return new Shape(geometry(root), system.isEmpty() ? Shape.CRS84 : systems.code(system));
        } catch (SAXException | IOException | ParserConfigurationException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    private static Geometry geometry(Element element) {
        return switch (name(element)) {
            case "Point" -> {
                Coordinate[] points = positions(element);
                yield FACTORY.createPoint(FACTORY.getCoordinateSequenceFactory().create(points));
            }
            case "LineString", "LinearRing", "LineStringSegment" -> FACTORY.createLineString(positions(element));
            case "Polygon", "PolygonPatch" -> polygon(element);
            case "Envelope", "Box" ->
                FACTORY.createMultiPointFromCoords(positions(element)).getEnvelope();
            case "Curve", "Surface" -> FACTORY.buildGeometry(members(element));
            case "MultiPoint" ->
                FACTORY.createMultiPoint(parts(element, Point.class).toArray(Point[]::new));
            case "MultiCurve", "MultiLineString" ->
                FACTORY.createMultiLineString(parts(element, LineString.class).toArray(LineString[]::new));
            case "MultiSurface", "MultiPolygon" ->
                FACTORY.createMultiPolygon(parts(element, Polygon.class).toArray(Polygon[]::new));
            case "MultiGeometry" ->
                FACTORY.createGeometryCollection(members(element).toArray(Geometry[]::new));
            default -> throw new IllegalArgumentException("<" + element.getTagName() + "> is not a simple geometry");
        };
    }

    private static Polygon polygon(Element element) {
        List<LinearRing> rings = members(element).stream()
                .map(ring -> FACTORY.createLinearRing(ring.getCoordinates()))
                .toList();
        return rings.isEmpty()
                ? FACTORY.createPolygon()
                : FACTORY.createPolygon(rings.get(0), rings.stream().skip(1).toArray(LinearRing[]::new));
    }

    private static <T> List<T> parts(Element element, Class<T> type) {
        return members(element).stream()
                .flatMap(member -> Shape.parts(member).stream())
                .map(type::cast)
                .toList();
    }

    /** Each stands inside a property element. KML's MultiGeometry has them bare. */
    private static List<Geometry> members(Element element) {
        return children(element).stream()
                .flatMap(child ->
                        Character.isUpperCase(name(child).charAt(0)) ? Stream.of(child) : children(child).stream())
                .map(XmlGeometries::geometry)
                .toList();
    }

    private static Coordinate[] positions(Element element) {
        List<Coordinate> points = new ArrayList<>();
        for (Element child : children(element)) {
            String text = child.getTextContent().strip();
            switch (text.isEmpty() ? "" : name(child)) {
                case "pos", "lowerCorner", "upperCorner" -> points.add(position(List.of(text.split("\\s+", -1))));
                case "coordinates" ->
                    Stream.of(text.split("(?<![,\\s])\\s+(?![,\\s])", -1))
                            .forEach(tuple -> points.add(position(List.of(tuple.split(",", -1)))));
                case "posList" ->
                    Lists.partition(List.of(text.split("\\s+", -1)), dimension(child))
                            .forEach(tuple -> points.add(position(tuple)));
                default -> {}
            }
        }
        return points.toArray(Coordinate[]::new);
    }

    private static int dimension(Node node) {
        if (!(node instanceof Element element)) {
            return 2;
        }
        String given = element.getAttribute("srsDimension");
        return given.isEmpty() ? dimension(element.getParentNode()) : Integer.parseInt(given);
    }

    private static Coordinate position(List<String> numbers) {
        if (numbers.size() < 2 || numbers.size() > 3) {
            throw new IllegalArgumentException("a position must have two or three numbers");
        }
        double z = numbers.size() > 2 ? Double.parseDouble(numbers.get(2)) : Double.NaN;
        return new Coordinate(Double.parseDouble(numbers.get(0)), Double.parseDouble(numbers.get(1)), z);
    }

    private static List<Element> children(Element element) {
        List<Element> children = new ArrayList<>();
        for (Node child = element.getFirstChild(); child != null; child = child.getNextSibling()) {
            if (child instanceof Element found) {
                children.add(found);
            }
        }
        return children;
    }

    private static String name(Element element) {
        return element.getTagName().replaceFirst(".*:(?=.)", "");
    }

    /** GML 3.2. */
    static String gml(Shape shape) {
        String head = " xmlns:gml=\"http://www.opengis.net/gml/3.2\" srsName=\"%s\">";
        return shape.geometry().isEmpty()
                ? ""
                : gml(shape.geometry(), shape.hasZ())
                        .replaceFirst(">", head.formatted(ReferenceSystems.iri(shape.crs())));
    }

    private static String gml(Geometry geometry, boolean z) {
        if (geometry instanceof Polygon polygon) {
            return tag(
                    "gml:Polygon",
                    rings(
                            polygon,
                            "gml:exterior",
                            "gml:interior",
                            ring -> tag("gml:LinearRing", gmlPositions("posList", ring, z))));
        }
        if (!(geometry instanceof GeometryCollection)) {
            return geometry instanceof Point
                    ? tag("gml:Point", gmlPositions("pos", geometry, z))
                    : tag("gml:LineString", gmlPositions("posList", geometry, z));
        }
        String kind = switch (geometry.getGeometryType()) {
            case Geometry.TYPENAME_MULTIPOINT -> "Point";
            case Geometry.TYPENAME_MULTILINESTRING -> "Curve";
            case Geometry.TYPENAME_MULTIPOLYGON -> "Surface";
            default -> "Geometry";
        };
        String property = "gml:" + kind.toLowerCase(Locale.ROOT) + "Member";
        return tag(
                "gml:Multi" + kind,
                Wkt.members(geometry).stream()
                        .map(member -> tag(property, gml(member, z)))
                        .collect(Collectors.joining()));
    }

    private static String gmlPositions(String element, Geometry geometry, boolean z) {
        return "<gml:%1$s srsDimension=\"%2$s\">%3$s</gml:%1$s>"
                .formatted(element, z ? 3 : 2, tuples(geometry, z, " "));
    }

    static String kml(Shape shape) {
        return shape.geometry().isEmpty() ? "" : kml(shape.geometry(), shape.hasZ());
    }

    private static String kml(Geometry geometry, boolean z) {
        if (geometry instanceof Polygon polygon) {
            return tag("Polygon", rings(polygon, "outerBoundaryIs", "innerBoundaryIs", ring -> kml(ring, z)));
        }
        return geometry instanceof GeometryCollection
                ? tag(
                        "MultiGeometry",
                        Wkt.members(geometry).stream()
                                .map(member -> kml(member, z))
                                .collect(Collectors.joining()))
                : tag(geometry.getGeometryType(), tag("coordinates", tuples(geometry, z, ",")));
    }

    private static String rings(Polygon polygon, String outer, String inner, Function<LinearRing, String> writer) {
        StringBuilder text = new StringBuilder();
        Wkt.rings(polygon).forEach(ring -> text.append(tag(text.isEmpty() ? outer : inner, writer.apply(ring))));
        return text.toString();
    }

    private static String tuples(Geometry geometry, boolean z, String separator) {
        return Stream.of(geometry.getCoordinates())
                .map(point -> Wkt.position(point, z, separator))
                .collect(Collectors.joining(" "));
    }

    private static String tag(String name, String content) {
        return "<" + name + ">" + content + "</" + name + ">";
    }
}
