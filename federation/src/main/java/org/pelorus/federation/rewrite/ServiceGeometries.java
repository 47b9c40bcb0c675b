package org.pelorus.federation.rewrite;

import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.Var;
import org.pelorus.federation.syntax.ServiceCall;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.value.Terms;

/** Has a SERVICE give the geometry of each of its things that is in a spatial relation outside it. */
final class ServiceGeometries {
    private ServiceGeometries() {}

    static void apply(QueryRoot root) {
        for (StatementPattern relation : Rewrites.plainPatterns(root)) {
            IRI property = Rewrites.property(relation);
            if (RelationProperties.FUNCTIONS.containsKey(property)
                    && property.stringValue().startsWith(Terms.GEO)) {
                List.of(relation.getSubjectVar(), relation.getObjectVar()).forEach(end -> fetch(end, root));
            }
        }
    }

    private static void fetch(Var thing, QueryRoot root) {
        String wkt = thing.getName() + "__wkt";
        for (ServiceCall call : Algebra.find(root, ServiceCall.class)) {
            if (call.variables().contains(thing.getName())
                    && Algebra.find(call.pattern(), StatementPattern.class).stream()
                            .anyMatch(triple -> triple.getSubjectVar().getName().equals(thing.getName()))) {
                if (!call.variables().contains(wkt)) {
                    ServiceCall.Text text = call.text();
                    String group = "{ %s ?%s <%shasGeometry>/<%s> ?%s }"
                            .formatted(text.group(), thing.getName(), Terms.GEO, Terms.AS_WKT, wkt);
                    call.replaceWith(new ServiceCall(
                            call.endpoint(),
                            new Join(call.pattern(), GeometryPatterns.wktOfFeature(thing, new Var(wkt))),
                            new ServiceCall.Text(text.prologue(), group, text.silent())));
                }
                thing.replaceWith(new Var(wkt));
                return;
            }
        }
    }
}
