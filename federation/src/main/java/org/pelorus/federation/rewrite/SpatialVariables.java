package org.pelorus.federation.rewrite;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.Var;
import org.pelorus.obda.mapping.Vocabulary;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.value.Terms;

/** A dialect's spatial variable is the literal in a triple, or else the geometry of the resource there. */
final class SpatialVariables {
    private SpatialVariables() {}

    static void apply(QueryRoot root, Vocabulary vocabulary, GeometryPatterns geometries) {
        List<StatementPattern> marks = Rewrites.plainPatterns(root).stream()
                .filter(pattern -> Rewrites.property(pattern).equals(Terms.SHAPE))
                .toList();
        if (marks.isEmpty()) {
            return;
        }
        Roles roles = new Roles(root, vocabulary);
        Map<String, String> literals = new HashMap<>();
        for (StatementPattern mark : marks) {
            if (roles.isValue(mark.getSubjectVar())) {
                literals.put(mark.getSubjectVar().getName(), mark.getObjectVar().getName());
                mark.replaceWith(new SingletonSet());
            } else {
                mark.replaceWith(geometries.preferredOfFeatureOrGeometry(mark.getSubjectVar(), mark.getObjectVar()));
            }
        }
        Algebra.find(root, Var.class).stream()
                .filter(term -> literals.containsKey(term.getName()))
                .forEach(term -> term.replaceWith(new Var(literals.get(term.getName()))));
    }
}
