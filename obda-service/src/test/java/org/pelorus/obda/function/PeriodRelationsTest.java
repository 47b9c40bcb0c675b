package org.pelorus.obda.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.junit.jupiter.api.Test;
import org.pelorus.obda.value.Period;
import org.pelorus.obda.value.Terms;

/** Every period with ends at four hours, as the set of the half hours that lie in it. */
class PeriodRelationsTest {
    private static final List<Period> PERIODS = new ArrayList<>();

    static {
        for (int code = 0; code < 64; code++) {
            int start = code & 3;
            int end = code >> 2 & 3;
            if (start < end || (start == end && code >> 4 == 3)) {
                PERIODS.add(new Period(halfHour(2 * start), (code & 16) > 0, halfHour(2 * end), (code & 32) > 0));
            }
        }
    }

    private static Instant halfHour(int count) {
        return Instant.ofEpochSecond(1800L * count);
    }

    private static NavigableSet<Integer> instants(Period period) {
        return IntStream.rangeClosed(
                        (int) (period.start().getEpochSecond() / 1800) + (period.includesStart() ? 0 : 1),
                        (int) (period.end().getEpochSecond() / 1800) - (period.includesEnd() ? 0 : 1))
                .boxed()
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static void forEachPair(BiConsumer<Period, Period> check) {
        PERIODS.forEach(a -> PERIODS.forEach(b -> check.accept(a, b)));
    }

    private static boolean holds(String function, Period a, Period b) {
        Environment none =
                com.google.common.reflect.Reflection.newProxy(Environment.class, (proxy, method, arguments) -> null);
        List<Value> terms =
                List.of(Terms.literal(a.toString(), Terms.PERIOD), Terms.literal(b.toString(), Terms.PERIOD));
        return ((Literal) Functions.find(function, List.of(Terms.PERIOD, Terms.PERIOD))
                        .evaluate(terms, new Literals(none)))
                .booleanValue();
    }

    @Test
    void stSparqlsRelationsAreThoseOfSets() {
        Map<String, BiPredicate<NavigableSet<Integer>, NavigableSet<Integer>>> meanings = Map.of(
                "before",
                (a, b) -> a.last() < b.first(),
                "after",
                (a, b) -> a.first() > b.last(),
                "during",
                (a, b) -> b.containsAll(a),
                "PeriodContains",
                Set::containsAll,
                "PeriodOverlaps",
                (a, b) -> !Collections.disjoint(a, b),
                "equalsPeriod",
                Set::equals,
                "nequalsPeriod",
                (a, b) -> !a.equals(b),
                "adjacent",
                (a, b) -> a.last() + 1 == b.first() || b.last() + 1 == a.first(),
                "overleft",
                (a, b) -> a.last() <= b.last(),
                "overright",
                (a, b) -> a.first() >= b.first());
        meanings.forEach((name, meaning) -> forEachPair((a, b) -> assertThat(holds(Terms.STRDF + name, a, b))
                .as("%s %s %s", a, name, b)
                .isEqualTo(meaning.test(instants(a), instants(b)))));
    }

    @Test
    void exactlyOneOfAllensThirteenHolds() {
        List<String> allen = Functions.SCALARS.keySet().stream()
                .filter(name -> name.startsWith(Terms.TIME))
                .toList();
        assertThat(allen).hasSize(13);
        forEachPair((a, b) -> assertThat(allen.stream().filter(relation -> holds(relation, a, b)))
                .as("%s %s", a, b)
                .hasSize(1));
    }

    @Test
    void aDifferenceIsThatOfTheSetsWhereThatIsOnePeriod() {
        forEachPair((a, b) -> {
            NavigableSet<Integer> left = instants(a);
            left.removeAll(instants(b));
            if (left.isEmpty() || left.last() - left.first() >= left.size()) {
                assertThatThrownBy(() -> a.minus(b)).isInstanceOf(IllegalArgumentException.class);
            } else {
                assertThat(instants(a.minus(b))).isEqualTo(left);
            }
        });
    }
}
