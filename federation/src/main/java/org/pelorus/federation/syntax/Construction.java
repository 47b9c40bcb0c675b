package org.pelorus.federation.syntax;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.algebra.BNodeGenerator;
import org.eclipse.rdf4j.query.algebra.EmptySet;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.ExtensionElem;
import org.eclipse.rdf4j.query.algebra.MultiProjection;
import org.eclipse.rdf4j.query.algebra.Projection;
import org.eclipse.rdf4j.query.algebra.ProjectionElem;
import org.eclipse.rdf4j.query.algebra.ProjectionElemList;
import org.eclipse.rdf4j.query.algebra.Reduced;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;

/**
 * A CONSTRUCT taken apart. RDF4J writes its template as projections, over an extension that binds its constants and
 * blank nodes.
 *
 * @param triples each the names of its three terms
 */
public record Construction(
        List<List<String>> triples, Map<String, Value> constants, Set<String> blankNodes, TupleExpr pattern) {
    public static Construction of(TupleExpr root) {
        TupleExpr top = root instanceof Reduced reduced ? reduced.getArg() : root;
        if (!(top instanceof Projection || top instanceof MultiProjection)) {
            return new Construction(List.of(), Map.of(), Set.of(), new EmptySet());
        }
        List<ProjectionElemList> projections = top instanceof MultiProjection several
                ? several.getProjections()
                : List.of(((Projection) top).getProjectionElemList());
        List<List<String>> triples = projections.stream()
                .map(triple -> triple.getElements().stream()
                        .map(ProjectionElem::getName)
                        .toList())
                .toList();
        TupleExpr pattern = ((UnaryTupleOperator) top).getArg();
        Map<String, Value> constants = new HashMap<>();
        Set<String> blankNodes = new HashSet<>();
        if (pattern instanceof Extension extension
                && extension.getElements().stream().allMatch(Construction::isOfTemplate)) {
            for (ExtensionElem element : extension.getElements()) {
                if (element.getExpr() instanceof ValueConstant constant) {
                    constants.put(element.getName(), constant.getValue());
                } else if (element.getExpr() instanceof BNodeGenerator) {
                    blankNodes.add(element.getName());
                }
            }
            pattern = extension.getArg();
        }
        return new Construction(triples, constants, blankNodes, pattern);
    }

    /** A variable that only the template has is bound to itself. */
    private static boolean isOfTemplate(ExtensionElem element) {
        ValueExpr value = element.getExpr();
        return value instanceof ValueConstant
                || (value instanceof BNodeGenerator blank && blank.getNodeIdExpr() == null)
                || (value instanceof Var variable && variable.getName().equals(element.getName()));
    }
}
