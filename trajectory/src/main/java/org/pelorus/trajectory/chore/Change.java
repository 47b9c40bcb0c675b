package org.pelorus.trajectory.chore;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.pelorus.ingest.kafka.TopicRecord;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Grid;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.track.TrackPoint;

/** What has changed: vessels, each in a span of time; and slices of the {@link Grid}, each in some cells. */
public final class Change {
    private static final int VESSELS_A_STEP = 1_000;

    private static final String ENQUEUE = """
            INSERT INTO pelorus_internal.change (chore, upload, vessels, since, until, news_since, news_until, slices, cells)
            SELECT chore, ?, ?::integer[], ?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[], ?::integer[], ?::integer[] FROM unnest(?::text[]) AS chore""";

    private static final String NOTICE = """
            INSERT INTO pelorus_internal.change (vessels, since, until, chore, upload, slices, cells) VALUES (?, ?, ?, ?, ?, '{}', '{}')""";

    /** Consecutive slices, with all the cells that changed in any of them. */
    public record Block(int first, int last, Set<Integer> cells) {
        public Span span() {
            return new Span(Grid.start(first), Grid.start(last + 1) - 1);
        }

        /** In parts, which bounds what has to be in memory at once. */
        public List<Block> tiles() {
            return cells.stream().collect(Collectors.groupingBy(Grid::tile, Collectors.toSet())).values().stream()
                    .map(tile -> new Block(first, last, tile))
                    .toList();
        }

        /** By so many slices at each end, and so many rings of cells. */
        public Block widened(int slices, int rings) {
            return new Block(first - slices, last + slices, Grid.widen(cells, rings));
        }
    }

    private final Map<Integer, Span> vessels = new HashMap<>();
    private final NavigableMap<Integer, Set<Integer>> cellsBySlice = new TreeMap<>();

    private final Map<Integer, Span> news = new HashMap<>();
    private final Map<Integer, Span> notices = new HashMap<>();

    /** The span holds all that was rewritten, such as a whole trajectory; the other only the fixes that caused it. */
    public void add(int mmsi, Span span, Span ofFixes) {
        vessels.merge(mmsi, span, Span::union);
        news.merge(mmsi, ofFixes, Span::union);
    }

    public void add(TrackPoint fix) {
        add(Grid.slice(fix.millis()), Grid.cell(fix));
    }

    private void add(int slice, int cell) {
        cellsBySlice.computeIfAbsent(slice, key -> new HashSet<>()).add(cell);
    }

    public Map<Integer, Span> vessels() {
        return vessels;
    }

    /** The spans of the fixes that are new, or are to be judged anew. */
    public Map<Integer, Span> news() {
        return news;
    }

    /** The spans in which something other than fixes has changed. */
    public Map<Integer, Span> notices() {
        return notices;
    }

    /** Its vessels and notices, without its cells, in parts that each make a {@linkplain Chore.Steps step}. */
    public List<Change> byVessels() {
        List<Change> parts = new ArrayList<>();
        Set<Integer> all = new TreeSet<>(vessels.keySet());
        all.addAll(notices.keySet());
        int taken = 0;
        for (int mmsi : all) {
            if (taken++ % VESSELS_A_STEP == 0) {
                parts.add(new Change());
            }
            Change part = parts.get(parts.size() - 1);
            part.vessels.compute(mmsi, (key, none) -> vessels.get(mmsi));
            part.news.compute(mmsi, (key, none) -> news.get(mmsi));
            part.notices.compute(mmsi, (key, none) -> notices.get(mmsi));
        }
        return parts;
    }

    public Object[] vesselColumns() {
        return columns(vessels);
    }

    /** For {@code unnest(?::integer[], ?::bigint[], ?::bigint[])}: the vessels, and the ends of their spans. */
    public static Object[] columns(Map<Integer, Span> spans) {
        return new Object[] {
            Sql.integers(spans.keySet()),
            spans.values().stream().mapToLong(Span::since).toArray(),
            spans.values().stream().mapToLong(Span::until).toArray()
        };
    }

    /** Queues {@link #notices} for one chore. */
    public static void notify(String chore, Map<Integer, Span> spans, Connection connection) throws SQLException {
        if (!spans.isEmpty()) {
            Object[] columns = columns(spans);
            Sql.update(connection, NOTICE, columns[0], columns[1], columns[2], chore, TopicRecord.NO_UPLOAD);
        }
    }

    /**
     * The changed slices in the order of time.
     *
     * @param longest the most slices in a block
     * @param bridged the most unchanged slices that may lie between two of one block
     */
    public List<Block> blocks(int longest, int bridged) {
        List<Block> blocks = new ArrayList<>();
        cellsBySlice.forEach((slice, cells) -> {
            Block open = blocks.isEmpty() ? null : blocks.get(blocks.size() - 1);
            if (open != null && slice - open.last <= bridged + 1 && slice - open.first < longest) {
                open.cells.addAll(cells);
                blocks.set(blocks.size() - 1, new Block(open.first, slice, open.cells));
            } else {
                blocks.add(new Block(slice, slice, new HashSet<>(cells)));
            }
        });
        return blocks;
    }

    public void enqueue(List<String> chores, long upload, Connection connection) throws SQLException {
        Object[] columns = vesselColumns();
        Sql.update(
                connection,
                ENQUEUE,
                upload,
                columns[0],
                columns[1],
                columns[2],
                vessels.keySet().stream().map(news::get).mapToLong(Span::since).toArray(),
                vessels.keySet().stream().map(news::get).mapToLong(Span::until).toArray(),
                cellsBySlice.entrySet().stream()
                        .flatMapToInt(slice -> slice.getValue().stream().mapToInt(cell -> slice.getKey()))
                        .toArray(),
                cellsBySlice.values().stream()
                        .flatMap(Set::stream)
                        .mapToInt(Integer::intValue)
                        .toArray(),
                chores.toArray(String[]::new));
    }

    /** Takes in a row of the queue. */
    void add(ResultSet queued) throws SQLException {
        Integer[] mmsis = (Integer[]) queued.getArray("vessels").getArray();
        Long[] since = (Long[]) queued.getArray("since").getArray();
        Long[] until = (Long[]) queued.getArray("until").getArray();
        if (queued.getArray("news_since") == null) {
            IntStream.range(0, mmsis.length)
                    .forEach(i -> notices.merge(mmsis[i], new Span(since[i], until[i]), Span::union));
            return;
        }
        Long[] first = (Long[]) queued.getArray("news_since").getArray();
        Long[] last = (Long[]) queued.getArray("news_until").getArray();
        for (int i = 0; i < mmsis.length; i++) {
            add(mmsis[i], new Span(since[i], until[i]), new Span(first[i], last[i]));
        }
        Integer[] slices = (Integer[]) queued.getArray("slices").getArray();
        Integer[] cells = (Integer[]) queued.getArray("cells").getArray();
        for (int i = 0; i < slices.length; i++) {
            add(slices[i], cells[i]);
        }
    }
}
