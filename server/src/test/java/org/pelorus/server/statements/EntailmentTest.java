package org.pelorus.server.statements;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.util.ModelBuilder;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.federation.statement.Axioms;
import org.pelorus.federation.statement.Datasets;
import org.pelorus.obda.value.Terms;
import org.pelorus.server.SharedService;
import org.pelorus.server.service.Service;

/** Random triples come and go. Time is 13 points, the days and the noons between them, at each of which brute force closes the graph. */
class EntailmentTest {
    private static final int POINTS = 13;
    private static final String TYPE = "rdf:type";
    private static final String SUBCLASS = "rdfs:subClassOf";
    private static final String SUBPROPERTY = "rdfs:subPropertyOf";

    private static List<String> triple(Random random) {
        Function<String, String> any = stem -> ":" + stem + random.nextInt(3);
        return switch (random.nextInt(9)) {
            case 0 -> List.of(any.apply("C"), SUBCLASS, any.apply("C"));
            case 1 -> List.of(any.apply("p"), SUBPROPERTY, any.apply("p"));
            case 2 -> List.of(any.apply("p"), "rdfs:domain", any.apply("C"));
            case 3 -> List.of(any.apply("p"), "rdfs:range", any.apply("C"));
            case 4 -> List.of(any.apply("x"), TYPE, any.apply("C"));
            case 5 -> List.of(any.apply("x"), any.apply("p"), "1");
            default -> List.of(any.apply("x"), any.apply("p"), any.apply("x"));
        };
    }

    /** By the rules rdfs2, 3, 5, 7, 9 and 11. */
    private static Set<List<String>> closure(Set<List<String>> given) {
        Set<List<String>> all = new HashSet<>(given);
        for (int size = -1; size != all.size(); ) {
            size = all.size();
            for (List<List<String>> pair : Lists.cartesianProduct(List.copyOf(all), List.copyOf(all))) {
                List<String> axiom = pair.get(0);
                List<String> fact = pair.get(1);
                if (axiom.get(0).equals(fact.get(1))) {
                    all.add(
                            switch (axiom.get(1)) {
                                case SUBPROPERTY -> List.of(fact.get(0), axiom.get(2), fact.get(2));
                                case "rdfs:domain" -> List.of(fact.get(0), TYPE, axiom.get(2));
                                default -> fact.get(2).equals("1") ? fact : List.of(fact.get(2), TYPE, axiom.get(2));
                            });
                }
                boolean chains = axiom.get(1).startsWith("rdfs:sub")
                        && (fact.get(1).equals(axiom.get(1)) || fact.get(1).equals(TYPE));
                if (chains && axiom.get(0).equals(fact.get(2))) {
                    all.add(List.of(fact.get(0), fact.get(1), axiom.get(2)));
                }
            }
        }
        return all;
    }

    /** A noon is in a period by its open end at the day beside it. */
    private static String period(int first, int last) {
        return "%s2020-01-0%s,2020-01-0%s%s"
                .formatted(first % 2 == 0 ? "[" : "(", 1 + first / 2, 1 + (last + 1) / 2, last % 2 == 0 ? "]" : ")");
    }

    private static List<String> longestPeriods(List<Set<List<String>>> byPoint) {
        List<String> rows = new ArrayList<>();
        for (int first = 0; first < POINTS; first++) {
            for (List<String> triple :
                    Sets.difference(byPoint.get(first), first == 0 ? Set.of() : byPoint.get(first - 1))) {
                int last = first;
                while (last + 1 < POINTS && byPoint.get(last + 1).contains(triple)) {
                    last++;
                }
                rows.add(String.join(" ", triple)
                                .replace("rdf:", RDF.NAMESPACE)
                                .replace("rdfs:", RDFS.NAMESPACE)
                                .replaceAll("(^| ):", "$1")
                        + " " + period(first, last));
            }
        }
        return rows.stream().sorted().toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void whatIsEntailedStaysRightThroughUpdates(int seed) throws Exception {
        Store store = Store.emptied().apart("random");
        Random random = new Random(seed);
        List<Set<List<String>>> asserted =
                Stream.<Set<List<String>>>generate(HashSet::new).limit(POINTS).toList();
        List<List<String>> used = new ArrayList<>();
        for (int step = 0; step < 30; step++) {
            boolean deleting = step > 3 && random.nextInt(5) < 2;
            StringBuilder data = new StringBuilder();
            for (int count = random.nextInt(3); count >= 0; count--) {
                List<String> triple = deleting ? used.get(random.nextInt(used.size())) : triple(random);
                boolean wholly = deleting && random.nextBoolean();
                int first = wholly ? 0 : random.nextInt(POINTS - 4);
                int last = wholly ? POINTS - 1 : first + random.nextInt(POINTS - first);
                used.add(triple);
                asserted.subList(first, last + 1)
                        .forEach(deleting ? graph -> graph.remove(triple) : graph -> graph.add(triple));
                data.append(String.join(" ", triple))
                        .append(wholly ? "" : " '" + period(first, last) + "'^^strdf:period")
                        .append(" . ");
            }
            store.update((deleting ? "DELETE" : "INSERT") + " DATA { " + data + "}");
            assertThat(store.select("SELECT * { ?s ?p ?o ?t }", "infer=false")).isEqualTo(longestPeriods(asserted));
            assertThat(store.select("SELECT * { ?s ?p ?o ?t }"))
                    .as("step %s", step)
                    .isEqualTo(longestPeriods(
                            asserted.stream().map(EntailmentTest::closure).toList()));
        }
    }

    @Test
    void anotherOntologyHasAllEntailedAnew() throws Exception {
        Store store = Store.emptied().with(":a a :C, pel:Tanker .");
        Model ontology = new ModelBuilder()
                .add("urn:x:C", RDFS.SUBCLASSOF, Values.iri("urn:x:D"))
                .build();
        Service service = SharedService.service();
        new Datasets(
                service.database().owner(),
                Axioms.of(ontology),
                service.queries().engine().graph().systems());
        service.queries().layers();
        assertThat(store.select("SELECT ?type { :a a ?type }")).containsExactly("C", "D", Terms.PEL + "Tanker");
    }
}
