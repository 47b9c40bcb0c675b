package org.pelorus.obda.value;

import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;

/** The namespaces, and the terms that code refers to. */
public final class Terms {
    public static final String PEL = "https://w3id.org/pelorus/ontology#";
    public static final String PELF = "https://w3id.org/pelorus/function#";
    public static final String LAYER = "https://w3id.org/pelorus/layer#";
    public static final String GN = "http://www.geonames.org/ontology#";
    public static final String OSM_KEY = "https://www.openstreetmap.org/wiki/Key:";
    public static final String GEO = "http://www.opengis.net/ont/geosparql#";
    public static final String GEOF = "http://www.opengis.net/def/function/geosparql/";
    public static final String SF = "http://www.opengis.net/ont/sf#";
    public static final String GML = "http://www.opengis.net/ont/gml#";
    public static final String UOM = "http://www.opengis.net/def/uom/OGC/1.0/";
    public static final String STRDF = "http://strdf.di.uoa.gr/ontology#";
    public static final String TIME = "http://www.w3.org/2006/time#";

    /** Of names that only rewritten queries have. */
    public static final String INTERNAL = "urn:pelorus:";

    public static final IRI PERIOD = iri(STRDF + "period");
    public static final IRI PERIOD_LIST = iri(PELF + "periodList");
    public static final IRI HAS_TIME = iri(STRDF + "hasTime");
    public static final IRI HAS_VALID_TIME = iri(STRDF + "hasValidTime");

    /** From the graph that stands for a triple's valid time, to the named graph in which the triple is sought. */
    public static final IRI WITHIN_GRAPH = iri(INTERNAL + "withinGraph");

    /** From what a dialect's spatial variable matches in a triple, to its geometry literal. */
    public static final IRI SHAPE = iri(INTERNAL + "shape");

    public static final IRI AS_WKT = iri(GEO + "asWKT");
    public static final IRI HAS_DEFAULT_GEOMETRY = iri(GEO + "hasDefaultGeometry");
    public static final IRI HAS_SERIALIZATION = iri(GEO + "hasSerialization");

    private Terms() {}

    public static IRI iri(String text) {
        return SimpleValueFactory.getInstance().createIRI(text);
    }

    /** Its form is not checked. */
    public static Literal literal(String text, IRI datatype) {
        return SimpleValueFactory.getInstance().createLiteral(text, datatype);
    }
}
