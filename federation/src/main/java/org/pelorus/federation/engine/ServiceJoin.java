package org.pelorus.federation.engine;

import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.syntax.RemoteQuery;
import org.pelorus.federation.syntax.ServiceCall;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.QueryFailure;
import org.slf4j.LoggerFactory;

/** Runs a {@link Step.Remote}: the distinct keys of its input go out in VALUES, and the answers are joined here. */
final class ServiceJoin {
    private static final int KEYS_IN_A_REQUEST = 250;

    /** Solutions that can be asked about together. */
    private record Alike(@Nullable Value endpoint, List<String> keys) {}

    private final Evaluation evaluation;
    private final ServiceCall call;

    ServiceJoin(Evaluation evaluation, ServiceCall call) {
        this.evaluation = evaluation;
        this.call = call;
    }

    Iterator<BindingSet> with(Iterator<BindingSet> input) {
        List<String> keys = List.copyOf(call.keys());
        Map<Alike, List<BindingSet>> groups = Rows.held(input).stream()
                .collect(Collectors.groupingBy(
                        row -> new Alike(
                                call.endpoint().hasValue()
                                        ? call.endpoint().getValue()
                                        : row.getValue(call.endpoint().getName()),
                                keys.stream().filter(row::hasBinding).toList()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        return Rows.flatMap(groups.entrySet().iterator(), group -> join(group.getKey(), group.getValue()));
    }

    private Iterator<BindingSet> join(Alike alike, List<BindingSet> rows) {
        List<BindingSet> answer = new ArrayList<>();
        try {
            List<BindingSet> wanted = rows.stream()
                    .map(row -> Rows.only(alike.keys, row))
                    .distinct()
                    .filter(key -> alike.keys.stream().map(key::getValue).allMatch(RemoteQuery::canWrite))
                    .toList();
            for (List<BindingSet> some : Lists.partition(wanted, KEYS_IN_A_REQUEST)) {
                Set<BindingSet> asked = new HashSet<>(some);
                ask(alike, some).stream()
                        .filter(row -> asked.contains(Rows.only(alike.keys, row)))
                        .forEach(answer::add);
                Rows.checkHeld(answer.size());
            }
        } catch (QueryFailure failure) {
            if (!call.text().silent()) {
                throw new QueryFailure.Unchecked(failure);
            }
            evaluation.checkTime();
            LoggerFactory.getLogger(ServiceJoin.class)
                    .info("SERVICE SILENT goes on without an answer: {}", failure.getMessage());
            return rows.iterator();
        }
        Map<BindingSet, List<BindingSet>> byKey = answer.stream()
                .map(row -> Rows.only(call.variables(), row))
                .collect(Collectors.groupingBy(row -> Rows.only(alike.keys, row)));
        return Rows.flatMap(
                rows.iterator(),
                row -> Iterators.transform(
                        Iterators.filter(
                                byKey.getOrDefault(Rows.only(alike.keys, row), List.of())
                                        .iterator(),
                                other -> Rows.areCompatible(row, other)),
                        other -> Rows.merged(row, other)));
    }

    private List<BindingSet> ask(Alike alike, List<BindingSet> keys) throws QueryFailure {
        if (!(alike.endpoint instanceof IRI endpoint)) {
            throw QueryFailure.invalid("The endpoint ?%s of a SERVICE is %s."
                    .formatted(
                            call.endpoint().getName(),
                            alike.endpoint == null
                                    ? "not bound by the patterns beside it"
                                    : "not an IRI: " + alike.endpoint));
        }
        ServiceCall given = new ServiceCall(Algebra.constant(endpoint), call.pattern(), call.text());
        if (evaluation.placement().source().datasetOf(given) != null) {
            TupleExpr table = Algebra.values(
                    alike.keys,
                    keys.stream()
                            .map(key -> alike.keys.stream().map(key::getValue).toList())
                            .toList());
            return Rows.held(evaluation.planned(() -> evaluation
                    .placement()
                    .joined(
                            alike.keys.isEmpty() ? new SingletonSet() : table,
                            given,
                            List.of(),
                            given.getBindingNames())));
        }
        return evaluation.ask(endpoint, RemoteQuery.of(call, alike.keys, keys), alike.keys.isEmpty());
    }
}
