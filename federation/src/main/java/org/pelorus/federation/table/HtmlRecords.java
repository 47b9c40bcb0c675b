package org.pelorus.federation.table;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.math.NumberUtils;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.parser.Parser;
import org.jsoup.parser.StreamParser;
import org.jsoup.select.Evaluator;
import org.jsoup.select.QueryParser;
import org.jsoup.select.Selector;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.remote.Download;
import org.pelorus.obda.query.QueryFailure;

/** The rows of a page's tables that have all the fields as headings. Each row is dropped once it is read, so that a page may be long. */
final class HtmlRecords implements Records {

    private static final int WIDEST_SPAN = 1_000;

    private final List<String> fields;
    private final Evaluator tables;
    private final @Nullable Evaluator next;

    /** The selectors are in CSS, or empty. */
    HtmlRecords(List<String> fields, String tables, String next) {
        this.fields = fields;
        this.tables = selector(tables.isEmpty() ? "table" : tables);
        this.next = next.isEmpty() ? null : selector(next);
    }

    static Evaluator selector(String css) {
        try {
            return QueryParser.parse(css);
        } catch (Selector.SelectorParseException e) {
            throw new IllegalArgumentException("\"" + css + "\" is not a CSS selector", e);
        }
    }

    /** One table as it is being read. */
    private final class Table {
        private final Map<Integer, Map.Entry<String, Integer>> spanning = new HashMap<>();
        private List<String> headings = List.of();
        private Map<String, Integer> places = Map.of();

        boolean fits() {
            return places.size() == fields.size();
        }

        void read(Element row, Handler handler) throws QueryFailure {
            List<String> cells = cells(row);
            if (!fits()) {
                Map<String, Integer> found = Records.places(fields, cells);
                if (headings.isEmpty() || found.size() > places.size()) {
                    headings = cells;
                    places = found;
                }
            } else if (isData(row, cells)) {
                handler.handle(Records.row(places, cells));
            }
        }

        /** Not a heading again, a footer, or a line across the table. */
        private boolean isData(Element row, List<String> cells) {
            return !cells.equals(headings)
                    && !cells.stream().allMatch(String::isEmpty)
                    && !requireNonNull(row.parent()).normalName().matches("thead|tfoot")
                    && !(row.childrenSize() == 1 && span(row.child(0), "colspan") > 1);
        }

        /** A cell that spans several stands in each. */
        private List<String> cells(Element row) {
            List<String> cells = new ArrayList<>();
            for (Element cell = row.firstElementChild(); cell != null; cell = cell.nextElementSibling()) {
                if (cell.nameIs("td") || cell.nameIs("th")) {
                    String text = cell.text();
                    for (int column = span(cell, "colspan"); column > 0; column--) {
                        carryOver(cells);
                        if (cell.hasAttr("rowspan") && span(cell, "rowspan") > 1) {
                            spanning.put(cells.size(), Map.entry(text, span(cell, "rowspan") - 1));
                        }
                        cells.add(text);
                    }
                }
            }
            carryOver(cells);
            return cells;
        }

        private void carryOver(List<String> cells) {
            while (spanning.containsKey(cells.size())) {
                Map.Entry<String, Integer> above = spanning.remove(cells.size());
                if (above.getValue() > 1) {
                    spanning.put(cells.size(), Map.entry(above.getKey(), above.getValue() - 1));
                }
                cells.add(above.getKey());
            }
        }
    }

    private static int span(Element cell, String attribute) {
        return Math.max(
                1, Math.min(WIDEST_SPAN, NumberUtils.toInt(cell.attr(attribute).strip(), 1)));
    }

    @Override
    public String read(Download.Page page, Handler handler) throws IOException, QueryFailure {
        Map<Element, Table> found = new LinkedHashMap<>();
        String link = "";
        try (StreamParser parser = new StreamParser(Parser.htmlParser())
                .parse(page.body().toString(charset(page)), page.source().toString())) {
            for (Iterator<Element> elements = parser.iterator(); elements.hasNext(); ) {
                Element element = elements.next();
                if (next != null && link.isEmpty() && element.is(next)) {
                    link = element.absUrl("href");
                }
                Element table = element.nameIs("tr") ? tableOf(element) : null;
                if (table != null && table.is(tables)) {
                    found.computeIfAbsent(table, key -> new Table()).read(element, handler);
                    requireNonNull(element.parent()).textNodes().forEach(Node::remove);
                    element.remove();
                }
            }
        }
        if (found.values().stream().noneMatch(Table::fits)) {
            throw Records.lacking(
                    fields,
                    found.values().stream()
                            .max(Comparator.comparingInt(table -> table.places.size()))
                            .map(table -> table.headings)
                            .orElse(List.of()));
        }
        return link;
    }

    private static @Nullable Element tableOf(Element row) {
        Element above = row.parent();
        return above == null || above.nameIs("table") ? above : tableOf(above);
    }

    /** As the header says, or else the page's start. */
    private static Charset charset(Download.Page page) throws IOException {
        return page.charset() != null
                ? page.charset()
                : Jsoup.parse(new ByteArrayInputStream(page.open().readNBytes(4_096)), null, "")
                        .charset();
    }
}
