package org.pelorus.federation.syntax;

import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.BindingSet;

/** Writes the query that an endpoint is sent. */
public final class RemoteQuery {
    private static final Pattern IRI_TEXT = Pattern.compile("[^\\x00-\\x20<>\"{}|^`\\\\]*");

    private RemoteQuery() {}

    /** The block stays a group of its own, so that its filters and its own VALUES mean what they did. */
    public static String of(ServiceCall call, List<String> keys, Collection<BindingSet> rows) {
        String table = rows.stream()
                .map(row -> keys.stream()
                        .map(key -> term(row.getValue(key)))
                        .collect(Collectors.joining(" ", "  (", ")\n")))
                .collect(Collectors.joining("", "VALUES (" + variables(keys) + ") {\n", "}\n"));
        return "%sSELECT %s WHERE %s"
                .formatted(
                        call.text().prologue(),
                        call.variables().isEmpty() ? "*" : variables(call.variables()),
                        keys.isEmpty()
                                ? call.text().group()
                                : "{\n" + table + call.text().group() + "\n}");
    }

    public static String variables(Collection<String> names) {
        return names.stream().map(name -> "?" + name).collect(Collectors.joining(" "));
    }

    /** What cannot be written, such as a blank node, matches nothing elsewhere. */
    public static boolean canWrite(Value value) {
        return value instanceof Literal literal
                ? canWrite(literal.getDatatype())
                        && literal.getLanguage().orElse("a").matches("[a-zA-Z]+(-[a-zA-Z0-9]+)*")
                : value.isIRI() && IRI_TEXT.matcher(value.stringValue()).matches();
    }

    private static String term(Value value) {
        if (!(value instanceof Literal literal)) {
            return "<" + value.stringValue() + ">";
        }
        String text = literal.getLabel()
                .replace("\\", "\\\\")
                .replace("\"", "\\\"")
                .replace("\n", "\\n")
                .replace("\r", "\\r");
        return "\"" + text + "\""
                + literal.getLanguage()
                        .map(tag -> "@" + tag)
                        .orElse(literal.getDatatype().equals(XSD.STRING) ? "" : "^^" + term(literal.getDatatype()));
    }
}
