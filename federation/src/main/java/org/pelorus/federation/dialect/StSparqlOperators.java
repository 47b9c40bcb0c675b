package org.pelorus.federation.dialect;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.grammar.Cursor;
import org.pelorus.obda.query.QueryFailure;

/** Those of stSPARQL over linear constraints. Its measures are planar, in the unit of the coordinates, unless one is given. */
final class StSparqlOperators extends Operators {
    private static final Pattern FILTER = Pattern.compile("(?i)[st]-filter(?![\\w:])");
    private static final String PLANAR = "uom:degree";
    private static final int TIME = 3;

    StSparqlOperators(Cursor in) {
        super(in, FILTER);
    }

    /** Of times, contains is that of sets, so that a period contains its own ends. */
    @Override
    Expr related(String relation, Expr left, Expr right) throws QueryFailure {
        if (!relation.equals("contains") || !(isTime(left) || isTime(right))) {
            return super.related(relation, left, right);
        }
        String whole = time(left).text();
        return Expr.of(
                (right.constant() == null ? List.of(time(right)) : times(right))
                        .stream()
                                .map(part -> "strdf:PeriodContains(%s, %s)".formatted(whole, part.text()))
                                .collect(Collectors.joining(" && ", "(", ")")),
                Expr.Type.ANY,
                left.place());
    }

    @Override
    @Nullable
    Expr call(String name, int place, QueryFailure.Work<List<Expr>> arguments) throws QueryFailure {
        return switch (name) {
            case "buffer" -> measured("geof:buffer", arguments.run(), 1, 1, PLANAR, place);
            case "distance" -> measured("geof:distance", arguments.run(), 2, 0, PLANAR, place);
            case "area" -> measured("geof:area", arguments.run(), 1, 0, PLANAR, place);
            // No set that can be stored is a solid.
            case "vol" ->
                Expr.of(
                        "(0 * %s)"
                                .formatted(measured("geof:area", arguments.run(), 1, 0, PLANAR, place)
                                        .text()),
                        Expr.Type.ANY,
                        place);
            case "len" -> length(arguments.run(), place);
            case "bb", "mbb", "bd" ->
                Expr.of(
                        "geof:%s(%s)"
                                .formatted(
                                        name.equals("bd") ? "boundary" : "envelope",
                                        space(counted(arguments.run(), 1, 1, place)
                                                        .get(0))
                                                .planar()),
                        Expr.Type.SPACE,
                        place);
            case "min", "max" ->
                in.sees(Pattern.compile("(?i)\\(\\s*DISTINCT\\b"))
                        ? null
                        : extreme(name, counted(arguments.run(), 1, 1, place).get(0), place);
            default -> callOfTimes(name, place, arguments);
        };
    }

    private Expr length(List<Expr> arguments, int place) throws QueryFailure {
        Expr set = counted(arguments, 1, 2, place).get(0);
        return isTime(set)
                ? Expr.of("pelf:seconds(" + time(set).text() + ")", Expr.Type.ANY, place)
                : measured("geof:length", arguments, 1, 0, PLANAR, place);
    }

    /** Of a projection on one dimension; of anything else it is the aggregate. */
    private static Expr extreme(String name, Expr argument, int place) {
        Expr.Projection projection = argument.projection();
        if (projection == null) {
            return Expr.of(name + "(" + argument.text() + ")", Expr.Type.ANY, place);
        }
        return Expr.of(
                projection.dimension() == TIME
                        ? "pelf:%sT(%s)".formatted(name, projection.set().text())
                        : "geof:%s%s(%s)"
                                .formatted(
                                        name,
                                        projection.dimension() == 1 ? "X" : "Y",
                                        projection.set().planar()),
                Expr.Type.ANY,
                place);
    }

    Expr combined(String operator, Expr left, Expr right) throws QueryFailure {
        boolean leftIsTime = isTime(left);
        if (leftIsTime
                && (isTime(right)
                        || (right.type() == Expr.Type.ANY && right.constant() == null && !operator.equals("inter")))) {
            return Expr.of(
                    "strdf:period_%s(%s, %s)"
                            .formatted(
                                    operator.replace("inter", "intersect"),
                                    time(left).text(),
                                    time(right).text()),
                    Expr.Type.TIME,
                    left.place());
        }
        if (operator.equals("inter") && (leftIsTime || isTime(right))) {
            return Expr.of(
                    "pelf:partDuring(%s, %s)"
                            .formatted(
                                    space(leftIsTime ? right : left).text(),
                                    time(leftIsTime ? left : right).text()),
                    Expr.Type.SPACE,
                    left.place());
        }
        Expr first = space(left);
        Expr second = space(right);
        String planar = "geof:%s(%s, %s)"
                .formatted(
                        operator.replace("inter", "intersection").replace("minus", "difference"),
                        first.planar(),
                        second.planar());
        return new Expr(
                operator.equals("inter")
                        ? "pelf:common(%s, %s)".formatted(first.text(), second.text())
                        : "pelf:inPlane(" + planar + ")",
                planar,
                Expr.Type.SPACE,
                left.place(),
                null,
                null);
    }

    Expr projected(Expr operand, List<Integer> dimensions, int place) throws QueryFailure {
        Expr set = space(operand);
        if (dimensions.equals(List.of(1, 2))) {
            return new Expr("pelf:inPlane(" + set.text() + ")", set.planar(), Expr.Type.SPACE, set.place(), null, null);
        }
        int dimension = dimensions.get(0);
        if (dimensions.size() > 1 || dimension < 1 || dimension > TIME) {
            throw in.fault(
                    place,
                    "a set can be projected on [1,2], which is the plane, on [1], on [2], or on [3], which is time");
        }
        String text = "pelf:project(%s, %s)".formatted(set.text(), dimension);
        return new Expr(
                text,
                text,
                dimension == TIME ? Expr.Type.TIME_SET : Expr.Type.ANY,
                set.place(),
                null,
                new Expr.Projection(set, dimension));
    }
}
