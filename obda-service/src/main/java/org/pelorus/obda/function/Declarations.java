package org.pelorus.obda.function;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.pelorus.obda.value.Terms;

/** A list of functions as it is being written down. */
final class Declarations {
    private static final Map<String, String> NAMESPACES = Map.of(
            "geof",
            Terms.GEOF,
            "strdf",
            Terms.STRDF,
            "time",
            Terms.TIME,
            "pelf",
            Terms.PELF,
            "internal",
            Terms.INTERNAL);
    private static final Pattern PLACE = Pattern.compile("\\{(\\d)}");

    private final Map<String, List<Definition>> byName = new TreeMap<>();

    /** A function whose names and parameters are known. */
    final class Head {
        private final String names;
        private final List<Parameter> parameters;

        private Head(String names, List<Parameter> parameters) {
            this.names = names;
            this.parameters = parameters;
        }

        /** In the SQL, {0} stands for the first argument. */
        void gives(IRI result, String sql, Definition.MemoryForm memory) {
            gives(result, operands -> fill(sql, operands), memory);
        }

        void givesInMemory(IRI result, Definition.MemoryForm memory) {
            gives(result, Definition.NO_SQL, memory);
        }

        /** A test that holds only where the boxes of its two geometries meet, which it also asks of any that covers one. */
        void testsMeeting(String sql, Definition.MemoryForm memory) {
            gives(XSD.BOOLEAN, operands -> meeting(sql, operands), memory);
        }

        void gives(IRI result, Definition.SqlForm sql, Definition.MemoryForm memory) {
            for (String name : names.split(" ", -1)) {
                int colon = name.indexOf(':');
                String iri = colon < 0 ? name : NAMESPACES.get(name.substring(0, colon)) + name.substring(colon + 1);
                byName.computeIfAbsent(iri, key -> new ArrayList<>())
                        .add(new Definition(iri, parameters, result, sql, memory));
            }
        }
    }

    /** Its names have spaces between them. Of those with one name, the first that accepts the arguments is called. */
    Head function(String names, Parameter... parameters) {
        return new Head(names, List.of(parameters));
    }

    static String meeting(String sql, List<Operand> operands) {
        Operand first = operands.get(0);
        Operand second = operands.get(1);
        return (first.covers().isEmpty() && second.covers().isEmpty()
                        ? ""
                        : first.indexed() + " && " + second.indexed() + " AND ")
                + fill(sql, operands);
    }

    static String fill(String sql, List<Operand> operands) {
        return PLACE.matcher(sql)
                .replaceAll(place -> Matcher.quoteReplacement(
                        operands.get(Integer.parseInt(place.group(1))).sql()));
    }

    Map<String, List<Definition>> byName() {
        return Collections.unmodifiableMap(byName);
    }
}
