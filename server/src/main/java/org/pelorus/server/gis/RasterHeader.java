package org.pelorus.server.gis;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.pelorus.ingest.text.Numbers;
import org.pelorus.ingest.text.UnreadableInput;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/** What GDAL says of a raster. It is read from a VRT, since gdalinfo rounds the size of a cell. */
record RasterHeader(
        int width, int height, List<Double> affine, String wkt, Map<String, String> metadata, List<Band> bands) {

    private static final String DIMENSION = "NETCDF_DIM_";

    /** Its number counts from 0. */
    record Band(
            int number,
            String type,
            String description,
            String unit,
            double noData,
            double scale,
            double offset,
            Map<String, String> metadata) {

        /** What a stored value stands for; NaN for none. */
        DoubleUnaryOperator meaning() {
            double missing = Numbers.decimal(metadata.getOrDefault("missing_value", ""));
            boolean signed = metadata.getOrDefault("PIXELTYPE", "").equals("SIGNEDBYTE");
            boolean single = type.equals("Float32");
            return stored -> {
                double value = signed ? (byte) (int) stored : stored;
                boolean absent = single
                        ? (float) value == (float) noData || (float) value == (float) missing
                        : stored == noData || value == noData || value == missing;
                return absent ? Double.NaN : value * scale + offset;
            };
        }

        int bytesPerValue() {
            return type.matches("\\D+") ? 1 : Integer.parseInt(type.replaceAll("\\D", "")) / Byte.SIZE;
        }

        /** Its place on each dimension but those of the plane. */
        Map<String, String> dimensions() {
            Map<String, String> places = new TreeMap<>();
            metadata.forEach((key, value) -> {
                if (key.startsWith(DIMENSION)) {
                    places.put(key.substring(DIMENSION.length()), value);
                }
            });
            return places;
        }
    }

    /** Of an attribute of a dimension; empty where there is none. */
    String attribute(String dimension, String name) {
        return metadata.getOrDefault(dimension + "#" + name, "");
    }

    static RasterHeader parse(String vrt) throws IOException {
        Element root;
        try {
            DocumentBuilderFactory parsers = DocumentBuilderFactory.newDefaultInstance();
            parsers.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            root = parsers.newDocumentBuilder()
                    .parse(new InputSource(new StringReader(vrt)))
                    .getDocumentElement();
        } catch (ParserConfigurationException | SAXException e) {
            throw new UnreadableInput("its metadata cannot be read: " + e.getMessage(), e);
        }
        List<Band> bands = new ArrayList<>();
        for (Element band : children(root, "VRTRasterBand")) {
            bands.add(new Band(
                    bands.size(),
                    band.getAttribute("dataType"),
                    text(band, "Description"),
                    text(band, "UnitType"),
                    number(band, "NoDataValue", Double.NaN),
                    number(band, "Scale", 1),
                    number(band, "Offset", 0),
                    metadata(band)));
        }
        return new RasterHeader(
                Integer.parseInt(root.getAttribute("rasterXSize")),
                Integer.parseInt(root.getAttribute("rasterYSize")),
                Stream.of(text(root, "GeoTransform").split(",", -1))
                        .map(part -> Numbers.decimal(part.strip()))
                        .toList(),
                text(root, "SRS"),
                metadata(root),
                bands);
    }

    /** Whether it says where its cells lie. */
    boolean isPlaced() {
        return affine.size() == 6 && !affine.equals(List.of(0.0, 1.0, 0.0, 0.0, 0.0, 1.0));
    }

    private static Map<String, String> metadata(Element owner) {
        return children(owner, "Metadata").stream()
                .flatMap(list -> children(list, "MDI").stream())
                .collect(Collectors.toMap(
                        item -> item.getAttribute("key"), Element::getTextContent, (first, other) -> first));
    }

    private static double number(Element parent, String name, double otherwise) {
        return text(parent, name).isEmpty() ? otherwise : Numbers.decimal(text(parent, name));
    }

    private static String text(Element parent, String name) {
        return children(parent, name).stream()
                .map(child -> child.getTextContent().strip())
                .findFirst()
                .orElse("");
    }

    private static List<Element> children(Element parent, String name) {
        List<Element> found = new ArrayList<>();
        for (Node child = parent.getFirstChild(); child != null; child = child.getNextSibling()) {
            if (child instanceof Element element && element.getTagName().equals(name)) {
                found.add(element);
            }
        }
        return found;
    }
}
