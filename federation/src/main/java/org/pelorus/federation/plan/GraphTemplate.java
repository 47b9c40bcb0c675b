package org.pelorus.federation.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/**
 * The triples that a solution makes. A term is a variable, a constant, or a blank node that is new for each solution.
 */
public final class GraphTemplate {
    private static final ValueFactory VALUES = SimpleValueFactory.getInstance();

    private final List<List<String>> triples;
    private final Map<String, Value> constants;
    private final Set<String> blankNodes;

    /** Each triple is three names. A name that is neither a constant nor a blank node is a variable. */
    GraphTemplate(List<List<String>> triples, Map<String, Value> constants, Set<String> blankNodes) {
        this.triples = triples;
        this.constants = constants;
        this.blankNodes = blankNodes;
    }

    List<String> variables() {
        return triples.stream()
                .flatMap(List::stream)
                .filter(name -> !constants.containsKey(name) && !blankNodes.contains(name))
                .distinct()
                .toList();
    }

    /** Leaves out triples with an unbound variable, or with a term where RDF allows none of its kind. */
    public List<Statement> fill(List<String> variables, @Nullable Value[] solution) {
        Map<String, @Nullable Value> terms = new HashMap<>(constants);
        blankNodes.forEach(name -> terms.put(name, VALUES.createBNode()));
        for (int i = 0; i < solution.length; i++) {
            terms.put(variables.get(i), solution[i]);
        }
        List<Statement> filled = new ArrayList<>();
        for (List<String> triple : triples) {
            Value object = terms.get(triple.get(2));
            if (terms.get(triple.get(0)) instanceof Resource subject
                    && terms.get(triple.get(1)) instanceof IRI predicate
                    && object != null) {
                filled.add(VALUES.createStatement(subject, predicate, object));
            }
        }
        return filled;
    }
}
