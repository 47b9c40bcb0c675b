package org.pelorus.federation.syntax;

import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/** The prefixes that a query need not declare. */
public final class Prefixes {
    /** What relative IRIs are resolved against, so that {@code <vessel/211234560>} names a vessel. */
    public static final String BASE = "https://w3id.org/pelorus/id/";

    public static final SortedMap<String, String> PREDECLARED =
            Collections.unmodifiableSortedMap(new TreeMap<>(Map.ofEntries(
                    Map.entry("pel", "https://w3id.org/pelorus/ontology#"),
                    Map.entry("pelf", "https://w3id.org/pelorus/function#"),
                    Map.entry("geo", "http://www.opengis.net/ont/geosparql#"),
                    Map.entry("geof", "http://www.opengis.net/def/function/geosparql/"),
                    Map.entry("sf", "http://www.opengis.net/ont/sf#"),
                    Map.entry("uom", "http://www.opengis.net/def/uom/OGC/1.0/"),
                    Map.entry("strdf", "http://strdf.di.uoa.gr/ontology#"),
                    Map.entry("time", "http://www.w3.org/2006/time#"),
                    Map.entry("rdf", RDF.NAMESPACE),
                    Map.entry("rdfs", RDFS.NAMESPACE),
                    Map.entry("owl", OWL.NAMESPACE),
                    Map.entry("xsd", XSD.NAMESPACE))));

    private Prefixes() {}
}
