package org.pelorus.ingest.csv;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.row.Column;
import org.pelorus.ingest.row.Row;
import org.pelorus.ingest.text.Numbers;

/**
 * How a table is laid out: its separator, and which cell holds what.
 *
 * @param names the cells of the line that it was read from
 * @param bindings the most trusted first
 */
record Header(char separator, List<String> names, List<Binding> bindings) {
    private static final String USUAL_SEPARATORS = ",;\t|";
    private static final Set<Column> MOVEMENT =
            EnumSet.of(Column.LON, Column.LAT, Column.SPEED, Column.COURSE, Column.HEADING);
    private static final Set<Column> STATIC_DATA = EnumSet.range(Column.NAME, Column.DESTINATION);

    private static final Map<String, String> IN_TENTHS = Map.of("SPEED", "speed knotsx10", "DRAUGHT", "draught dm");

    record Binding(int index, Column.Match match) {}

    /** The reading of the line that understands most of it, or null where none understands two cells. */
    static @Nullable Header bestOf(String line, Map<Column, String> chosen) {
        IntStream others =
                line.chars().filter(c -> !Character.isLetterOrDigit(c) && "\"'_.".indexOf(c) < 0 && c != ' ');
        Header best = null;
        for (int separator : IntStream.concat(IntStream.concat(USUAL_SEPARATORS.chars(), others), IntStream.of(' '))
                .distinct()
                .limit(20)
                .toArray()) {
            List<String> cells = Cells.split(line, (char) separator);
            Header header = cells == null || cells.size() < 2 ? null : bind((char) separator, cells, chosen);
            if (header != null && header.merit() > (best == null ? 1 : best.merit())) {
                best = header;
            }
        }
        return best;
    }

    private static Header bind(char separator, List<String> names, Map<Column, String> chosen) {
        List<Binding> bindings = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            int before = bindings.size();
            for (Map.Entry<Column, String> choice : chosen.entrySet()) {
                if (choice.getValue().equalsIgnoreCase(name)
                        || choice.getValue().equals(Integer.toString(i + 1))) {
                    bindings.add(new Binding(
                            i,
                            new Column.Match(
                                    choice.getKey(), -1, choice.getKey().factorIn(name))));
                }
            }
            Column.Match match = Column.named(isMarineTraffic(names) ? IN_TENTHS.getOrDefault(name, name) : name);
            if (bindings.size() == before && match != null && !chosen.containsKey(match.column())) {
                bindings.add(new Binding(i, match));
            }
        }
        bindings.sort(Comparator.comparingInt(binding -> binding.match.rank()));
        return new Header(separator, names, bindings);
    }

    /** Its exports give speed and draught in tenths, and do not always say so. */
    static boolean isMarineTraffic(List<String> names) {
        return names.containsAll(List.of("MMSI", "SHIP_ID", "LAT", "LON", "SPEED"));
    }

    /** Columns given by number fit any split, so a split also earns by the values that are where they should be. */
    private int merit() {
        return bindings.size()
                + (isData() ? 2 : 0)
                + (isData() && !Double.isNaN(Numbers.angle(nameOf(Column.LAT), "NS")) ? 2 : 0);
    }

    /** Whether the line is the first row of a table that has no header. */
    boolean isData() {
        return Numbers.identifier(nameOf(Column.MMSI)) > 0;
    }

    private String nameOf(Column column) {
        return bindings.stream()
                .filter(binding -> binding.match.column() == column)
                .map(binding -> names.get(binding.index))
                .findFirst()
                .orElse("");
    }

    boolean has(Column column) {
        return bindings.stream().anyMatch(binding -> binding.match.column() == column);
    }

    boolean hasPositions() {
        return (has(Column.LON) && has(Column.LAT)) || has(Column.GEOMETRY);
    }

    /** Whether the table has all that was chosen, and is one of positions or a register. */
    boolean isUsable(Map<Column, String> chosen) {
        boolean isRegister =
                STATIC_DATA.stream().anyMatch(this::has) && MOVEMENT.stream().noneMatch(this::has);
        return has(Column.MMSI)
                && (hasPositions() || isRegister)
                && chosen.keySet().stream().allMatch(this::has);
    }

    boolean mentions(String simplifiedName) {
        return names.stream().map(Column::simplify).anyMatch(simplifiedName::equals);
    }

    IntStream unreadIndexes() {
        return IntStream.range(0, names.size()).filter(i -> bindings.stream().noneMatch(binding -> binding.index == i));
    }

    Row row(List<String> cells) {
        Row row = new Row();
        for (Binding binding : bindings) {
            if (binding.index < cells.size()) {
                row.put(binding.match.column(), cells.get(binding.index), binding.match.factor());
            }
        }
        return row;
    }
}
