package org.pelorus.obda.function;

import static java.util.Objects.requireNonNullElse;
import static org.pelorus.obda.function.Parameter.PERIOD;

import java.time.Instant;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.pelorus.obda.value.Period;

/** The relations of periods and instants: stSPARQL's, which are of sets of instants, and Allen's, which are of ends. */
final class PeriodRelations {
    /** What a relation implies of where its first period lies, which is what an index can look up. */
    private enum Place {
        /** They share an instant. */
        ACROSS,
        /** They share an instant or an end. */
        BESIDE,
        /** It does not start after the second has ended. */
        EARLIER,
        LATER,
        ANYWHERE;

        Place reversed() {
            return this == EARLIER ? LATER : this == LATER ? EARLIER : this;
        }
    }

    private final Declarations all;

    private PeriodRelations(Declarations all) {
        this.all = all;
    }

    static void declare(Declarations all) {
        PeriodRelations family = new PeriodRelations(all);
        family.strabon();
        family.allen();
    }

    private void strabon() {
        relation("strdf:before", "strdf:after", Place.EARLIER, "{0} << {1}", Period::isBefore);
        relation(
                "strdf:PeriodContains strdf:periodContains strdf:contains",
                "strdf:during",
                Place.ACROSS,
                "{0} @> {1}",
                Period::contains);
        relation(
                "strdf:meets",
                "strdf:isMetBy",
                Place.BESIDE,
                "E0 = S1",
                (a, b) -> a.end().equals(b.start()));
        relation(
                "strdf:starts", "", Place.BESIDE, "S0 = S1", (a, b) -> a.start().equals(b.start()));
        relation(
                "strdf:finishes", "", Place.BESIDE, "E0 = E1", (a, b) -> a.end().equals(b.end()));
        relation("strdf:adjacent", "", Place.BESIDE, "{0} -|- {1}", Period::isAdjacentTo);
        relation("strdf:overleft", "", Place.EARLIER, "{0} &< {1}", (a, b) -> Period.BY_END.compare(a, b) <= 0);
        relation("strdf:overright", "", Place.LATER, "{0} &> {1}", (a, b) -> Period.BY_START.compare(a, b) >= 0);
        relation(
                "strdf:PeriodIntersects strdf:PeriodOverlaps strdf:periodIntersects strdf:periodOverlaps strdf:intersects strdf:overlaps",
                "",
                Place.ACROSS,
                "{0} && {1}",
                Period::intersects);
        relation("strdf:equalsPeriod strdf:periodEquals strdf:equals", "", Place.ACROSS, "{0} = {1}", Period::equals);
        relation("strdf:nequalsPeriod", "", Place.ANYWHERE, "{0} <> {1}", (a, b) -> !a.equals(b));
    }

    /** Exactly one of the thirteen holds of any two. An instant meets nothing. */
    private void allen() {
        relation(
                "time:intervalBefore",
                "time:intervalAfter",
                Place.EARLIER,
                "E0 < S1",
                (a, b) -> rising(a.end(), b.start()));
        relation(
                "time:intervalMeets",
                "time:intervalMetBy",
                Place.BESIDE,
                "CASE WHEN E0 = S1 THEN S0 < E0 AND S1 < E1 ELSE E0 = S1 END",
                (a, b) -> a.end().equals(b.start()) && rising(a.start(), a.end(), b.end()));
        relation(
                "time:intervalOverlaps",
                "time:intervalOverlappedBy",
                Place.ACROSS,
                "S0 < S1 AND S1 < E0 AND E0 < E1",
                (a, b) -> rising(a.start(), b.start(), a.end(), b.end()));
        relation(
                "time:intervalStarts",
                "time:intervalStartedBy",
                Place.BESIDE,
                "S0 = S1 AND E0 < E1",
                (a, b) -> a.start().equals(b.start()) && rising(a.end(), b.end()));
        relation(
                "time:intervalDuring",
                "time:intervalContains",
                Place.ACROSS,
                "S1 < S0 AND E0 < E1",
                (a, b) -> rising(b.start(), a.start()) && rising(a.end(), b.end()));
        relation(
                "time:intervalFinishes",
                "time:intervalFinishedBy",
                Place.BESIDE,
                "E0 = E1 AND S1 < S0",
                (a, b) -> a.end().equals(b.end()) && rising(b.start(), a.start()));
        relation(
                "time:intervalEquals",
                "",
                Place.ACROSS,
                "S0 = S1 AND E0 = E1",
                (a, b) -> a.start().equals(b.start()) && a.end().equals(b.end()));
    }

    private static boolean rising(Instant... times) {
        return IntStream.range(1, times.length).allMatch(i -> times[i - 1].isBefore(times[i]));
    }

    /** In the SQL, S0 and E0 stand for the start and the end of the first. */
    private void relation(String names, String converses, Place place, String sql, BiPredicate<Period, Period> holds) {
        all.function(names, PERIOD, PERIOD)
                .gives(
                        XSD.BOOLEAN,
                        operands -> indexed(place, sql, operands.get(0), operands.get(1)),
                        a -> holds.test(a.period(0), a.period(1)));
        if (!converses.isEmpty()) {
            all.function(converses, PERIOD, PERIOD)
                    .gives(
                            XSD.BOOLEAN,
                            operands -> indexed(place, sql, operands.get(1), operands.get(0)),
                            a -> holds.test(a.period(1), a.period(0)));
        }
    }

    /** The exact test stands in a coalesce, so that the planner does not count its selectivity a second time. */
    private static String indexed(Place place, String sql, Operand a, Operand b) {
        String exact = Declarations.fill(
                sql.replace("S0", "{2}")
                        .replace("E0", "{3}")
                        .replace("S1", "{4}")
                        .replace("E1", "{5}"),
                Stream.concat(
                                Stream.of(a, b),
                                Stream.of(start(a), end(a), start(b), end(b)).map(Operand::of))
                        .toList());
        List<String> lookups = Stream.concat(lookups(a, place, b), lookups(b, place.reversed(), a))
                .distinct()
                .toList();
        return lookups.isEmpty() ? exact : String.join(" AND ", lookups) + " AND coalesce(" + exact + ")";
    }

    private static Stream<String> lookups(Operand sought, Place place, Operand other) {
        if (sought.constant() != null || place == Place.ANYWHERE) {
            return Stream.empty();
        }
        String since = place == Place.EARLIER ? null : start(other);
        String until = place == Place.LATER ? null : end(other);
        if (sought.instant() != null) {
            return Stream.concat(
                    Stream.ofNullable(since).map(time -> sought.instant() + " >= " + time),
                    Stream.ofNullable(until).map(time -> sought.instant() + " <= " + time));
        }
        String window = place == Place.ACROSS
                ? other.indexed()
                : "period_around(%s, %s)"
                        .formatted(requireNonNullElse(since, "NULL"), requireNonNullElse(until, "NULL"));
        // Many tests of two unknowns would have the planner expect no rows.
        return sought.covers().stream()
                .limit(other.constant() == null ? 1 : Long.MAX_VALUE)
                .map(cover -> cover.compareTo(window) < 0 ? cover + " && " + window : window + " && " + cover);
    }

    static String start(Operand period) {
        return requireNonNullElse(period.instant(), "period_start(" + period.sql() + ")");
    }

    static String end(Operand period) {
        return requireNonNullElse(period.instant(), "period_end(" + period.sql() + ")");
    }
}
