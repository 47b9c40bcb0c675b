package org.pelorus.federation.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.remote.Download;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.trajectory.database.Sql;

/** One reading of a source: all its pages, and the calls of its columns. It gives whole rows, or fails. */
final class Fetch {

    private static final int LARGEST_ROWS = 256 << 20;

    private final TableSpec spec;
    private final Download download;
    private final Map<String, Download.Page> answers = new HashMap<>();
    private final StringBuilder rows = new StringBuilder();
    private int count;

    Fetch(TableSpec spec, Download download) {
        this.spec = spec;
        this.download = download;
    }

    /** In the text format of COPY, each with its number first. */
    String rows() throws QueryFailure {
        try {
            if (spec.kind() == TableSpec.Kind.OPENDAP) {
                DapRecords variable = new DapRecords(spec, download);
                variable.read(download.get(variable.address()), this::add);
            } else if (spec.kind() == TableSpec.Kind.JSON) {
                JsonRecords records = new JsonRecords(spec.option("records"), spec.option("next"));
                readPages(records);
                records.requireSeen(spec.columns().stream()
                        .filter(column -> column.call == null && !column.isOptional())
                        .flatMap(column -> column.fields().stream())
                        .toList());
            } else {
                readPages(
                        spec.kind() == TableSpec.Kind.HTML
                                ? new HtmlRecords(spec.fields(), spec.option("table"), spec.option("next"))
                                : new CsvRecords(spec.fields()));
            }
        } catch (IOException e) {
            throw download.failure(String.valueOf(e.getMessage()));
        } catch (IllegalArgumentException e) {
            throw download.failure("cannot be read: " + e.getMessage());
        }
        return rows.toString();
    }

    private void readPages(Records format) throws IOException, QueryFailure {
        String query = requireNonNullElse(spec.terms().address().query(), "");
        String counter = spec.option("page") + spec.option("offset");
        long first = Pattern.compile("(?:^|&)" + Pattern.quote(counter) + "=(\\d{1,9})(?:&|$)")
                .matcher(query)
                .results()
                .map(given -> Long.valueOf(given.group(1)))
                .findFirst()
                .orElse(spec.option("page").isEmpty() ? 0L : 1L);
        Download.Page page = download.get(with(query, counter, String.valueOf(first)));
        for (int pages = 1; ; pages++) {
            int before = count;
            String next = format.read(page, this::add);
            Download.Page last = page;
            if (!counter.isEmpty() && count > before) {
                page = download.get(with(
                        query,
                        counter,
                        String.valueOf(first + (spec.option("page").isEmpty() ? count : pages))));
            } else if (!next.isEmpty()) {
                page = spec.option("cursor").isEmpty()
                        ? download.get(page.source(), next)
                        : download.get(with(query, spec.option("cursor"), next));
            } else if (counter.isEmpty() && page.nextLink() != null) {
                page = download.get(page.source(), page.nextLink());
            } else {
                return;
            }
            if (Arrays.equals(last.body().toByteArray(), page.body().toByteArray())) {
                throw new IOException("gives the same page again; is its paging declared rightly?");
            }
        }
    }

    /** The source's address, with a parameter set unless its name is empty. */
    private String with(String query, String parameter, String value) {
        String all = parameter.isEmpty()
                ? query
                : Stream.concat(
                                Stream.of(query.split("&", -1))
                                        .filter(pair -> !pair.isEmpty() && !pair.startsWith(parameter + "=")),
                                Stream.of(parameter + "=" + encoded(value)))
                        .collect(Collectors.joining("&"));
        return spec.terms().address() + (all.isEmpty() ? "" : "?" + all);
    }

    private static String encoded(String value) {
        return URLEncoder.encode(value, UTF_8).replace("+", "%20");
    }

    private void add(Fields record) throws QueryFailure {
        Map<String, @Nullable String> values = new HashMap<>();
        rows.append(++count);
        for (TableColumn column : spec.columns()) {
            String value;
            try {
                value = column.read(column.call == null ? record : called(column.call, values));
            } catch (IllegalArgumentException | IOException e) {
                throw download.failure("cannot be read: in the column %s of record %s, %s"
                        .formatted(column.name, count, e.getMessage()));
            }
            values.put(column.name, value);
            rows.append('\t').append(value == null ? "\\N" : Sql.copied(value));
        }
        if (rows.append('\n').length()
                > Math.min(LARGEST_ROWS, Runtime.getRuntime().maxMemory() / 10)) {
            throw download.failure("has more rows than the service has memory for");
        }
    }

    /** The service is asked once for each address, and not at all where a value for the address is missing. */
    private Fields called(String template, Map<String, @Nullable String> values) throws QueryFailure, IOException {
        Matcher places = TableColumn.PLACEHOLDER.matcher(template);
        if (places.results().anyMatch(place -> values.get(place.group(1)) == null)) {
            return field -> "";
        }
        String address = places.reset().replaceAll(place -> encoded(requireNonNull(values.get(place.group(1)))));
        Download.Page known = answers.get(address);
        if (known == null) {
            try {
                known = download.get(address);
            } catch (QueryFailure e) {
                throw new QueryFailure(
                        e.kind(),
                        "%s That was in the call to <%s>."
                                .formatted(e.getMessage(), template.replaceFirst("\\?.*", "")),
                        e);
            }
            answers.put(address, known);
        }
        Download.Page answer = known;
        return field -> {
            try {
                return field.isEmpty()
                        ? answer.text().strip()
                        : JsonRecords.text(JsonRecords.at(JsonRecords.parse(answer), field));
            } catch (IOException e) {
                throw new IllegalArgumentException("its service " + e.getMessage(), e);
            }
        };
    }
}
