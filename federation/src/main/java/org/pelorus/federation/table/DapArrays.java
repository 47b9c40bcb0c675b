package org.pelorus.federation.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import com.google.common.math.LongMath;
import com.google.common.primitives.ImmutableDoubleArray;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.pelorus.federation.remote.Download;

/** Reads a DAP2 data response: a description in text, and then the arrays that it declares, in XDR. */
final class DapArrays {

    private static final String SEPARATOR = "\nData:\n";
    private static final Pattern DECLARATION = Pattern.compile(
            "(?im)^\\s*(Byte|U?Int16|U?Int32|Float32|Float64|String|Url)\\s+([^\\s\\[;]+)\\s*((?:\\[[^]]*]\\s*)*);");
    private static final Pattern DIMENSION = Pattern.compile("\\[\\s*(?:(\\S+?)\\s*=\\s*)?(\\d{1,9})\\s*]");
    private static final Pattern ERROR = Pattern.compile("(?s)^\\s*Error\\s*\\{.*message\\s*=\\s*\"(.*)\"");

    /** The last of its dimensions runs fastest. */
    record Values(
            String name, boolean single, List<String> dimensions, List<Integer> sizes, ImmutableDoubleArray all) {}

    private DapArrays() {}

    /** Some servers send an error with the status 200. */
    static String text(Download.Page page) throws IOException {
        String text = page.body().toString(ISO_8859_1);
        Matcher error = ERROR.matcher(text);
        if (error.lookingAt()) {
            throw new IOException("answers with an error: " + StringUtils.abbreviate(error.group(1), 300));
        }
        return text;
    }

    static List<Values> read(Download.Page page) throws IOException {
        String text = text(page);
        int end = text.indexOf(SEPARATOR);
        if (end < 0 || !text.stripLeading().regionMatches(true, 0, "Dataset", 0, "Dataset".length())) {
            throw new IOException("does not answer with DAP2 data");
        }
        ByteBuffer data = ByteBuffer.wrap(page.body().toByteArray()).position(end + SEPARATOR.length());
        List<Values> arrays = new ArrayList<>();
        try {
            for (MatchResult declared :
                    DECLARATION.matcher(text.substring(0, end)).results().toList()) {
                List<MatchResult> dimensions =
                        DIMENSION.matcher(declared.group(3)).results().toList();
                List<Integer> sizes = dimensions.stream()
                        .map(dimension -> Integer.valueOf(dimension.group(2)))
                        .toList();
                String type = declared.group(1).toLowerCase(Locale.ROOT);
                arrays.add(new Values(
                        declared.group(2),
                        type.equals("float32"),
                        dimensions.stream()
                                .map(dimension -> requireNonNullElse(dimension.group(1), ""))
                                .toList(),
                        sizes,
                        values(type, sizes, data)));
            }
        } catch (BufferUnderflowException e) {
            throw new IOException("cut its answer short", e);
        }
        return arrays;
    }

    /** An array has its length twice before it. Every number takes at least four bytes, but for the bytes of an array. */
    private static ImmutableDoubleArray values(String type, List<Integer> sizes, ByteBuffer data) throws IOException {
        long count = sizes.stream().mapToLong(size -> size).reduce(1, LongMath::saturatedMultiply);
        if (type.matches("string|url")
                || (!sizes.isEmpty()
                        && IntStream.of(data.getInt(), data.getInt()).anyMatch(length -> length != count))) {
            throw new IOException("answers with other data than arrays of numbers");
        }
        if (count > data.remaining()) {
            throw new BufferUnderflowException();
        }
        double[] values = new double[(int) count];
        for (int i = 0; i < count; i++) {
            values[i] = switch (type) {
                case "float64" -> data.getDouble();
                case "float32" -> data.getFloat();
                case "uint32" -> (double) Integer.toUnsignedLong(data.getInt());
                case "byte" -> Byte.toUnsignedInt(sizes.isEmpty() ? (byte) data.getInt() : data.get());
                default -> data.getInt();
            };
        }
        if (type.equals("byte") && !sizes.isEmpty()) {
            data.get(new byte[(int) (-count & 3)]);
        }
        return ImmutableDoubleArray.copyOf(values);
    }
}
