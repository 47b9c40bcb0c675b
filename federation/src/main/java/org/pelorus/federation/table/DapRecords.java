package org.pelorus.federation.table;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pelorus.federation.remote.Download;
import org.pelorus.ingest.text.Numbers;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.trajectory.grid.CfTime;

/** A variable on an OPeNDAP server, as a record for each cell that has a value. Its fields are the variable and its dimensions. */
final class DapRecords implements Records {

    private final TableSpec spec;
    private final Download download;

    DapRecords(TableSpec spec, Download download) {
        this.spec = spec;
        this.download = download;
    }

    /** Of the variable's subset. */
    String address() {
        return address(spec.option("variable") + spec.option("subset"));
    }

    private String address(String projection) {
        return spec.terms().address() + ".dods?"
                + projection.replace("[", "%5B").replace("]", "%5D");
    }

    @Override
    public String read(Download.Page page, Handler handler) throws IOException, QueryFailure {
        List<DapArrays.Values> arrays = new ArrayList<>(DapArrays.read(page));
        DapArrays.Values variable = named(spec.option("variable"), arrays)
                .orElseThrow(() -> new IOException("does not answer with the variable " + spec.option("variable")));
        List<String> headings = Stream.concat(variable.dimensions().stream(), Stream.of(variable.name()))
                .toList();
        Map<String, Integer> places = Records.places(spec.fields(), headings);
        if (places.size() < spec.fields().size()) {
            throw Records.lacking(spec.fields(), headings);
        }
        String attributes = DapArrays.text(download.get(spec.terms().address() + ".das"));
        List<String> slices = Pattern.compile("\\[[^]]*]")
                .matcher(spec.option("subset"))
                .results()
                .map(MatchResult::group)
                .toList();
        List<IntFunction<String>> axes = new ArrayList<>();
        for (int axis = 0; axis < variable.sizes().size(); axis++) {
            String name = variable.dimensions().get(axis);
            // A grid brings its coordinates, and a plain array does not.
            if (places.containsValue(axis) && named(name, arrays).isEmpty()) {
                arrays.addAll(
                        DapArrays.read(download.get(address(name + (axis < slices.size() ? slices.get(axis) : "")))));
            }
            int size = variable.sizes().get(axis);
            DapArrays.Values coordinates = named(name, arrays)
                    .filter(found -> found.all().length() == size)
                    .orElse(null);
            if (coordinates == null && places.containsValue(axis)) {
                throw new IOException("has no coordinates for " + name);
            }
            axes.add(
                    coordinates == null || !places.containsValue(axis)
                            ? index -> ""
                            : IntStream.range(0, size)
                                    .mapToObj(meaning(coordinates, attributes))
                                    .toList()::get);
        }
        IntFunction<String> values = meaning(variable, attributes);
        for (int cell = 0; cell < variable.all().length(); cell++) {
            String[] row = new String[headings.size()];
            row[axes.size()] = values.apply(cell);
            for (int axis = axes.size() - 1, rest = cell;
                    axis >= 0;
                    rest /= variable.sizes().get(axis--)) {
                row[axis] = axes.get(axis).apply(rest % variable.sizes().get(axis));
            }
            if (!row[axes.size()].isEmpty()) {
                handler.handle(Records.row(places, List.of(row)));
            }
        }
        return "";
    }

    private static Optional<DapArrays.Values> named(String name, List<DapArrays.Values> arrays) {
        return arrays.stream().filter(array -> array.name().equals(name)).findFirst();
    }

    /** Each value as text, by the CF conventions: unpacked, a time where its units say so, and empty for a fill value. */
    private static IntFunction<String> meaning(DapArrays.Values array, String attributes) {
        Map<String, String> own = attributesOf(array.name(), attributes);
        double[] fills = Stream.of("_FillValue", "missing_value")
                .mapToDouble(name -> Numbers.decimal(own.getOrDefault(name, "")))
                .toArray();
        BigDecimal scale = new BigDecimal(own.getOrDefault("scale_factor", "1"));
        BigDecimal offset = new BigDecimal(own.getOrDefault("add_offset", "0"));
        String units = own.getOrDefault("units", "");
        CfTime time = CfTime.isTime(units) ? CfTime.of(units, own.getOrDefault("calendar", "")) : null;
        return index -> {
            double stored = array.all().get(index);
            // Servers print a fill value with as few as six digits.
            if (!Double.isFinite(stored)
                    || DoubleStream.of(fills)
                            .anyMatch(fill -> Math.abs(stored - fill)
                                    <= (Math.abs(fill) > 1e10 ? 1e-5 : 1e-7) * Math.abs(fill))) {
                return "";
            }
            BigDecimal value = new BigDecimal(
                            array.single() && time == null ? Float.toString((float) stored) : Double.toString(stored))
                    .multiply(scale)
                    .add(offset);
            return time == null
                    ? value.toPlainString()
                    : time.at(value.doubleValue()).toString();
        };
    }

    private static Map<String, String> attributesOf(String name, String attributes) {
        Matcher container = Pattern.compile("(?ms)^\\s*" + Pattern.quote(name) + "\\s*\\{(.*?)^\\s*}")
                .matcher(attributes);
        return !container.find()
                ? Map.of()
                : Pattern.compile("(?m)^\\s*\\w+\\s+(\\S+)\\s+\"?(.*?)\"?;\\s*$")
                        .matcher(container.group(1))
                        .results()
                        .collect(Collectors.toMap(
                                found -> found.group(1), found -> found.group(2), (first, other) -> first));
    }
}
