package org.pelorus.federation.grammar;

import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/**
 * What stands in one place of a triple.
 *
 * @param name of a variable or a blank node; a path's text
 */
public record Term(Sort sort, String name, @Nullable Value value) {
    public enum Sort {
        CONSTANT,
        VARIABLE,
        SPATIAL,
        TEMPORAL,
        BLANK,
        PATH
    }

    public static Term of(Value value) {
        return new Term(Sort.CONSTANT, "", value);
    }

    /** A constant as SPARQL writes it. */
    public static String text(Value value) {
        if (!(value instanceof Literal literal)) {
            return "<" + value + ">";
        }
        return "\""
                + literal.getLabel()
                        .replace("\\", "\\\\")
                        .replace("\"", "\\\"")
                        .replace("\n", "\\n")
                        .replace("\r", "\\r")
                + "\""
                + literal.getLanguage()
                        .map(language -> "@" + language)
                        .orElseGet(() ->
                                literal.getDatatype().equals(XSD.STRING) ? "" : "^^<" + literal.getDatatype() + ">");
    }
}
