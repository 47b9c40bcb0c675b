package org.pelorus.federation.syntax;

import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.pelorus.obda.value.Terms;

/** The prefixes that a query need not declare. */
public final class Prefixes {
    /** What relative IRIs are resolved against, so that {@code <vessel/211234560>} names a vessel. */
    public static final String BASE = "https://w3id.org/pelorus/id/";

    public static final SortedMap<String, String> PREDECLARED =
            Collections.unmodifiableSortedMap(new TreeMap<>(Map.ofEntries(
                    Map.entry("pel", Terms.PEL),
                    Map.entry("pelf", Terms.PELF),
                    Map.entry("layer", Terms.LAYER),
                    Map.entry("geo", Terms.GEO),
                    Map.entry("geof", Terms.GEOF),
                    Map.entry("sf", Terms.SF),
                    Map.entry("gml", Terms.GML),
                    Map.entry("uom", Terms.UOM),
                    Map.entry("strdf", Terms.STRDF),
                    Map.entry("time", Terms.TIME),
                    Map.entry("gn", Terms.GN),
                    Map.entry("wgs84_pos", "http://www.w3.org/2003/01/geo/wgs84_pos#"),
                    Map.entry("osm", "https://www.openstreetmap.org/"),
                    Map.entry("osmkey", Terms.OSM_KEY),
                    Map.entry("wd", "http://www.wikidata.org/entity/"),
                    Map.entry("wdt", "http://www.wikidata.org/prop/direct/"),
                    Map.entry("rdf", RDF.NAMESPACE),
                    Map.entry("rdfs", RDFS.NAMESPACE),
                    Map.entry("owl", OWL.NAMESPACE),
                    Map.entry("xsd", XSD.NAMESPACE))));

    private Prefixes() {}

    /** An IRI as a query would write it. */
    public static String shorten(String iri) {
        return PREDECLARED.entrySet().stream()
                .filter(prefix -> iri.startsWith(prefix.getValue()))
                .max(Comparator.comparingInt(prefix -> prefix.getValue().length()))
                .map(prefix ->
                        prefix.getKey() + ":" + iri.substring(prefix.getValue().length()))
                .orElse("<" + iri + ">");
    }
}
