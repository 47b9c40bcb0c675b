package org.pelorus.obda.constraint;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a formula into its disjunctive normal form. */
final class FormulaParser {
    private static final int MOST_PIECES = 20_000;
    private static final int LONGEST_PIECE = 100;
    private static final int DEEPEST = 64;
    private static final int CONSTANT = 3;
    private static final Map<String, Integer> VARIABLES =
            Map.of("x", Inequality.X, "lon", Inequality.X, "y", Inequality.Y, "lat", Inequality.Y, "t", Inequality.T);
    private static final Pattern SPACE = Pattern.compile("\\s*+");
    private static final Pattern OR = Pattern.compile("(?i)or(?![a-z])|\\|\\||∨");
    private static final Pattern AND = Pattern.compile("(?i)and(?![a-z])|&&|∧");
    private static final Pattern NOT = Pattern.compile("(?i)not(?![a-z])|!(?!=)|¬");
    private static final Pattern TRUTH = Pattern.compile("(?i)true|false");
    private static final Pattern OPEN = Pattern.compile("\\(");
    private static final Pattern CLOSE = Pattern.compile("\\)");
    private static final Pattern COMPARISON = Pattern.compile("<=|>=|!=|<>|[<>=≤≥≠]");
    private static final Pattern SIGN = Pattern.compile("[+-]");
    private static final Pattern TIMES = Pattern.compile("\\*");
    private static final Pattern INSTANT =
            Pattern.compile("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d(:\\d\\d(\\.\\d+)?)?(Z|[+-]\\d\\d:\\d\\d)");
    private static final Pattern NUMBER =
            Pattern.compile("(\\d{1,40}(\\.\\d{0,60})?|\\.\\d{1,60})([eE][+-]?\\d{1,2})?(?!\\d)");
    private static final Pattern NAME = Pattern.compile("(?i)(?!(and|or)(?![a-z]))\\p{L}++");

    private final String text;
    private final Set<Integer> axes = new HashSet<>();
    private int at;
    private int depth;

    FormulaParser(String text) {
        this.text = text;
    }

    Formula formula() {
        List<List<Inequality>> pieces = text.isBlank() ? List.of() : disjunction(false);
        take(SPACE);
        if (at < text.length()) {
            throw expected("and, or, or the end");
        }
        return new Formula(pieces, axes);
    }

    private @Nullable String take(Pattern token) {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        Matcher found = token.matcher(text).region(at, text.length());
        if (!found.lookingAt()) {
            return null;
        }
        at = found.end();
        return found.group();
    }

    private IllegalArgumentException expected(String what) {
        return new IllegalArgumentException("the constraints need %s at character %s".formatted(what, at + 1));
    }

    /** Each rule gives the complement of what it reads where it is told to, so that no "not" is left. */
    private List<List<Inequality>> disjunction(boolean negated) {
        List<List<Inequality>> all = conjunction(negated);
        while (take(OR) != null) {
            all = combined(all, conjunction(negated), negated);
        }
        return all;
    }

    private List<List<Inequality>> conjunction(boolean negated) {
        List<List<Inequality>> all = operand(negated);
        while (take(AND) != null) {
            all = combined(all, operand(negated), !negated);
        }
        return all;
    }

    /** Their intersection, or their union, for which it adds to the first. */
    private static List<List<Inequality>> combined(
            List<List<Inequality>> first, List<List<Inequality>> second, boolean both) {
        if ((both ? (long) first.size() * second.size() : first.size() + second.size()) > MOST_PIECES) {
            throw new IllegalArgumentException("the constraints have over " + MOST_PIECES + " convex pieces");
        }
        if (!both) {
            first.addAll(second);
            return first;
        }
        List<List<Inequality>> product = new ArrayList<>();
        for (List<Inequality> one : first) {
            for (List<Inequality> other : second) {
                if (one.size() + other.size() > LONGEST_PIECE) {
                    throw new IllegalArgumentException("a convex piece has over " + LONGEST_PIECE + " inequalities");
                }
                product.add(Stream.concat(one.stream(), other.stream()).toList());
            }
        }
        return product;
    }

    private List<List<Inequality>> operand(boolean negated) {
        if (++depth > DEEPEST) {
            throw new IllegalArgumentException("the constraints are nested too deeply");
        }
        List<List<Inequality>> read;
        if (take(NOT) != null) {
            read = operand(!negated);
        } else if (take(OPEN) != null) {
            read = disjunction(negated);
            if (take(CLOSE) == null) {
                throw expected("a closing bracket");
            }
        } else {
            String truth = take(TRUTH);
            read = truth == null ? chain(negated) : constant(Boolean.parseBoolean(truth) != negated);
        }
        depth--;
        return read;
    }

    private static List<List<Inequality>> constant(boolean holds) {
        return new ArrayList<>(holds ? List.of(List.<Inequality>of()) : List.of());
    }

    /** Such as 0 <= x <= 5. */
    private List<List<Inequality>> chain(boolean negated) {
        BigDecimal[] left = sum();
        String comparison = take(COMPARISON);
        if (comparison == null) {
            throw expected("one of <, <=, =, !=, >= and >");
        }
        List<List<Inequality>> all = constant(!negated);
        for (; comparison != null; comparison = take(COMPARISON)) {
            BigDecimal[] right = sum();
            all = combined(all, compared(left, comparison, right, negated), !negated);
            left = right;
        }
        return all;
    }

    private static List<List<Inequality>> compared(
            BigDecimal[] left, String comparison, BigDecimal[] right, boolean negated) {
        Inequality atMost = new Inequality(
                IntStream.range(0, CONSTANT)
                        .mapToObj(axis -> left[axis].subtract(right[axis]))
                        .toList(),
                right[CONSTANT].subtract(left[CONSTANT]),
                false);
        Inequality less = atMost.withStrictness(true);
        Inequality single = switch (comparison) {
            case "<" -> less;
            case "<=", "≤" -> atMost;
            case ">" -> atMost.negated();
            case ">=", "≥" -> less.negated();
            default -> null;
        };
        if (single != null) {
            return List.of(List.of(negated ? single.negated() : single));
        }
        return comparison.equals("=") != negated
                ? List.of(List.of(atMost, less.negated()))
                : List.of(List.of(less), List.of(atMost.negated()));
    }

    /** The factors of x, y and t, and then the constant. */
    private BigDecimal[] sum() {
        BigDecimal[] sum = {BigDecimal.ZERO, BigDecimal.ZERO, BigDecimal.ZERO, BigDecimal.ZERO};
        for (String sign = requireNonNullElse(take(SIGN), "+"); sign != null; sign = take(SIGN)) {
            BigDecimal number = number();
            boolean product = number != null && take(TIMES) != null;
            String name = take(NAME);
            if (name == null && (number == null || product)) {
                throw expected("a number or a variable");
            }
            int place = name == null ? CONSTANT : axis(name);
            BigDecimal factor = requireNonNullElse(number, BigDecimal.ONE);
            sum[place] = sum[place].add(sign.equals("-") ? factor.negate() : factor);
        }
        return sum;
    }

    private @Nullable BigDecimal number() {
        String instant = take(INSTANT);
        if (instant == null) {
            String number = take(NUMBER);
            return number == null ? null : new BigDecimal(number);
        }
        try {
            OffsetDateTime time = OffsetDateTime.parse(instant);
            return BigDecimal.valueOf(time.toEpochSecond()).add(BigDecimal.valueOf(time.getNano(), 9));
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(instant + " is not a time", e);
        }
    }

    private int axis(String name) {
        Integer axis = VARIABLES.get(name.toLowerCase(Locale.ROOT));
        if (axis == null) {
            throw new IllegalArgumentException(
                    "the variables of constraints are x or lon, y or lat, and t, not " + name);
        }
        axes.add(axis);
        return axis;
    }
}
