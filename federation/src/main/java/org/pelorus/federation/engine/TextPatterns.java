package org.pelorus.federation.engine;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.BooleanLiteral;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.query.algebra.evaluation.ValueExprEvaluationException;
import org.eclipse.rdf4j.query.algebra.evaluation.util.QueryEvaluationUtility;

/** REGEX and REPLACE. Unlike RDF4J's, they end with their query, however long a pattern would backtrack. */
final class TextPatterns {
    private static final int READS_PER_CHECK = 1 << 16;
    private static final Map<Character, Integer> FLAGS = Map.of(
            's', Pattern.DOTALL,
            'm', Pattern.MULTILINE,
            'i', Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE,
            'x', Pattern.COMMENTS,
            'q', Pattern.LITERAL);

    private final Runnable check;
    private final Map<List<String>, Pattern> lastCompiled = new HashMap<>();
    private int reads;

    /** The check throws once the query is to stop. */
    TextPatterns(Runnable check) {
        this.check = check;
    }

    /** Of the text, the pattern, and any flags. */
    Value regex(List<Value> arguments) {
        return BooleanLiteral.valueOf(matcher(arguments, 2).find());
    }

    /** Of the text, the pattern, the replacement, and any flags. */
    Value replace(List<Value> arguments) {
        Matcher matcher = matcher(arguments, 3);
        String replacement = plain(arguments.get(2));
        StringBuilder result = new StringBuilder();
        while (matcher.find()) {
            matcher.appendReplacement(result, replacement);
            Rows.checkText(result.length());
        }
        String text = matcher.appendTail(result).toString();
        return ((Literal) arguments.get(0))
                .getLanguage()
                .map(language -> Values.literal(text, language))
                .orElseGet(() -> Values.literal(text));
    }

    private Matcher matcher(List<Value> arguments, int flagsAt) {
        if (!QueryEvaluationUtility.isStringLiteral(arguments.get(0))) {
            throw new ValueExprEvaluationException();
        }
        List<String> source =
                List.of(plain(arguments.get(1)), arguments.size() > flagsAt ? plain(arguments.get(flagsAt)) : "");
        lastCompiled.keySet().retainAll(Set.of(source));
        return lastCompiled
                .computeIfAbsent(source, TextPatterns::compile)
                .matcher(new Watched(arguments.get(0).stringValue()));
    }

    private static Pattern compile(List<String> source) {
        int flags = source.get(1)
                .chars()
                .map(letter ->
                        Optional.ofNullable(FLAGS.get((char) letter)).orElseThrow(ValueExprEvaluationException::new))
                .reduce(0, (all, flag) -> all | flag);
        return Pattern.compile(source.get(0), flags);
    }

    private static String plain(Value value) {
        if (!QueryEvaluationUtility.isSimpleLiteral(value)) {
            throw new ValueExprEvaluationException();
        }
        return value.stringValue();
    }

    private final class Watched implements CharSequence {
        private final String text;

        Watched(String text) {
            this.text = text;
        }

        @Override
        public char charAt(int index) {
            if (++reads % READS_PER_CHECK == 0) {
                check.run();
            }
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.substring(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
