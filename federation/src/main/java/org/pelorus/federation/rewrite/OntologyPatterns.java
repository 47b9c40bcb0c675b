package org.pelorus.federation.rewrite;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.LinkedHashModel;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.pelorus.obda.mapping.Vocabulary;
import org.pelorus.obda.query.Algebra;

/** Answers the patterns that ask about the ontology, with its hierarchies closed as RDFS entails them. */
final class OntologyPatterns {
    static final Set<IRI> HIERARCHIES = Set.of(RDFS.SUBCLASSOF, RDFS.SUBPROPERTYOF);

    private final Vocabulary vocabulary;

    OntologyPatterns(Vocabulary vocabulary) {
        this.vocabulary = vocabulary;
    }

    void apply(QueryRoot root) {
        List<StatementPattern> patterns = Algebra.find(root, StatementPattern.class).stream()
                .filter(this::isAboutTheOntology)
                .toList();
        Model entailed = patterns.isEmpty() ? new LinkedHashModel() : entailed();
        for (StatementPattern pattern : patterns) {
            Value property = pattern.getPredicateVar().getValue();
            Value term = RDF.TYPE.equals(property) ? pattern.getObjectVar().getValue() : property;
            Rewrites.derive(
                    pattern,
                    matches(pattern, entailed),
                    term == null
                            ? !vocabulary.usersTerms().isEmpty()
                            : vocabulary.mapped().contains(term));
        }
    }

    private boolean isAboutTheOntology(StatementPattern pattern) {
        Model ontology = vocabulary.ontology();
        Value property = pattern.getPredicateVar().getValue();
        if (pattern.getContextVar() != null) {
            return false;
        }
        if (pattern.getSubjectVar().getValue() instanceof IRI subject && ontology.contains(subject, null, null)) {
            return true;
        }
        return RDF.TYPE.equals(property)
                ? pattern.getObjectVar().getValue() instanceof IRI type && ontology.contains(null, RDF.TYPE, type)
                : property instanceof IRI given && ontology.contains(null, given, null);
    }

    private Model entailed() {
        Model entailed = new LinkedHashModel(vocabulary.ontology());
        Set<Resource> classes = Sets.union(
                vocabulary.ontology().filter(null, RDF.TYPE, OWL.CLASS).subjects(), vocabulary.classes());
        Set<Resource> properties = Sets.union(
                vocabulary.ontology().filter(null, RDF.TYPE, OWL.OBJECTPROPERTY).subjects(),
                vocabulary
                        .ontology()
                        .filter(null, RDF.TYPE, OWL.DATATYPEPROPERTY)
                        .subjects());
        for (IRI hierarchy : HIERARCHIES) {
            for (Value upper : Sets.<Value>union(
                    hierarchy.equals(RDFS.SUBCLASSOF) ? classes : properties,
                    vocabulary.ontology().filter(null, hierarchy, null).objects())) {
                vocabulary.below(upper, hierarchy).forEach(lower -> entailed.add((Resource) lower, hierarchy, upper));
            }
        }
        return entailed;
    }

    private static TupleExpr matches(StatementPattern pattern, Model model) {
        List<String> names = List.copyOf(Algebra.bindable(pattern));
        List<Var> terms = pattern.getVarList();
        List<List<Value>> rows = new ArrayList<>();
        for (Statement triple : model) {
            List<Value> values = List.of(triple.getSubject(), triple.getPredicate(), triple.getObject());
            Map<String, Value> row = new HashMap<>();
            if (IntStream.range(0, 3)
                    .allMatch(i -> values.get(i)
                            .equals(
                                    terms.get(i).hasValue()
                                            ? terms.get(i).getValue()
                                            : row.computeIfAbsent(terms.get(i).getName(), name -> values.get(i))))) {
                rows.add(names.stream().map(row::get).toList());
            }
        }
        return names.isEmpty() && !rows.isEmpty() ? new SingletonSet() : Algebra.values(names, rows);
    }
}
