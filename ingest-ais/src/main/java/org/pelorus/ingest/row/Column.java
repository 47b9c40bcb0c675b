package org.pelorus.ingest.row;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.format.ReadOptions;
import org.pelorus.ingest.text.UnreadableInput;

/** What a column can hold, with the names that it goes by, the most trusted first. */
public enum Column {
    MMSI("mmsi mmsinumber mmsino mmsinr userid sourcemmsi vesselmmsi shipmmsi aismmsi ssvid mmsiid"),
    TIME("timestampexternal basedatetime msgtime positiontimestamp positiontime "
            + "dtpos tspos tagblocktimestamp timestamp datetime"
            + " dateandtime datetimestamp time utctime rxuxtime rxtime "
            + "positionupdatedat reporttime messagetime postime lastpos"
            + " receivedat received recordedat epoch epochtime unixtime unixtimestamp tstamp ts t utc"),
    DATE("date utcdate"),
    TIMEZONE("timezone tz utcoffset"),
    LON("longitude lon long lng x"),
    LAT("latitude lat y"),
    EAST_WEST("ew eastwest lonhemisphere longitudehemisphere londir"),
    NORTH_SOUTH("ns northsouth lathemisphere latitudehemisphere latdir"),
    /** A point in WKT, in place of the two coordinates. */
    GEOMETRY("wkt geometry geom thegeom"),
    SPEED("sog speedoverground speed"),
    COURSE("cog courseoverground course"),
    HEADING("trueheading heading hdg"),
    STATUS("navstatuscode navigationalstatus navigationstatus navstatus navstat status"),
    /** The second of the minute that the sender stamped on its fix. */
    SECOND("utcsecond utcsec second"),
    ALTITUDE("altitude alt"),
    NAME("vesselname shipname name"),
    CALL_SIGN("callsign"),
    IMO("imo imonumber imono imonr"),
    SHIP_TYPE("vesseltypecode shiptypecode shipandcargotype typeofshipandcargo shiptype vesseltype typeofship"),
    LENGTH("length shiplength vessellength lengthoverall loa"),
    BEAM("beam width breadth shipwidth vesselwidth"),
    TO_BOW("tobow dimensiona dimensiontobow dimbow dima sizea referencepointa refa a"),
    TO_STERN("tostern dimensionb dimensiontostern dimstern dimb sizeb referencepointb refb b"),
    TO_PORT("toport dimensionc dimensiontoport dimport dimc sizec referencepointc refc c"),
    TO_STARBOARD("tostarboard dimensiond dimensiontostarboard dimstarboard dimd sized referencepointd refd d"),
    DRAUGHT("draught draft maximumstaticdraught"),
    DESTINATION("destination dest"),
    ETA("eta"),
    AID_TYPE("aidtype typeofaidstonavigation"),
    /** Class A, class B, base station and so on. */
    KIND("typeofmobile mobiletype transceiverclass transcieverclass "
            + "transceiver aisclass reportclass vesselclass kind class"),
    MESSAGE_TYPE("messagetype msgtype messageid msgid aismessagetype"),
    /** Of the message, of the station or of the ship: the value tells which. */
    TYPE("type"),
    SIMULATED("simulated");

    private static final double METRES_PER_FOOT = 0.3048;
    private static final Map<String, Double> KNOTS_PER_UNIT = Map.of(
            "knots",
            1.0,
            "kn",
            1.0,
            "kt",
            1.0,
            "kts",
            1.0,
            "knotsx10",
            0.1,
            "kmh",
            1 / 1.852,
            "kph",
            1 / 1.852,
            "ms",
            3.6 / 1.852,
            "mps",
            3.6 / 1.852,
            "mph",
            1.609344 / 1.852);
    private static final Map<String, Double> METRES_PER_UNIT = Map.of(
            "m",
            1.0,
            "metres",
            1.0,
            "meters",
            1.0,
            "dm",
            0.1,
            "metersx10",
            0.1,
            "ft",
            METRES_PER_FOOT,
            "feet",
            METRES_PER_FOOT);
    private static final Map<String, Match> BY_NAME = index();

    /**
     * A column's name, understood.
     *
     * @param rank lower is more trusted, where two columns hold the same thing
     * @param factor from the unit in the name to knots or metres
     */
    public record Match(Column column, int rank, double factor) {}

    private final String names;

    Column(String names) {
        this.names = names;
    }

    /** Whatever its letter case, punctuation and unit; null for a name that is not known. */
    public static @Nullable Match named(String name) {
        return BY_NAME.get(simplify(name));
    }

    /** The columns that the user has named, each with its name or number. */
    public static Map<Column, String> chosenIn(ReadOptions options) throws UnreadableInput {
        Map<Column, String> chosen = new EnumMap<>(Column.class);
        for (Map.Entry<String, String> choice : options.columns().entrySet()) {
            chosen.put(ofField(choice.getKey()), choice.getValue());
        }
        return chosen;
    }

    /** The column that {@code --column} means by a field such as {@code lon} or {@code callSign}. */
    private static Column ofField(String field) throws UnreadableInput {
        Match match = named(field);
        if (match == null) {
            String fields = Arrays.stream(values()).map(Column::field).collect(Collectors.joining(", "));
            throw new UnreadableInput("--column knows no field \"%s\"; the fields are %s".formatted(field, fields));
        }
        return match.column;
    }

    public String field() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The factor for the unit that ends a name of the user's own. */
    public double factorIn(String name) {
        String[] words = name.toLowerCase(Locale.ROOT).replace("/", "").split("[^a-z0-9]+", 0);
        return words.length < 2 ? 1 : units().getOrDefault(words[words.length - 1], 1.0);
    }

    /** Only the letters and digits, in lower case. */
    public static String simplify(String name) {
        StringBuilder simple = new StringBuilder();
        name.chars().filter(Character::isLetterOrDigit).forEach(c -> simple.append((char) Character.toLowerCase(c)));
        return simple.toString();
    }

    private Map<String, Double> units() {
        return switch (this) {
            case SPEED -> KNOTS_PER_UNIT;
            case LENGTH, BEAM, DRAUGHT, TO_BOW, TO_STERN, TO_PORT, TO_STARBOARD -> METRES_PER_UNIT;
            case LON, LAT, COURSE, HEADING -> unscaled("deg", "degrees", "dd", "decimaldegrees", "wgs84");
            case TIME, DATE, ETA -> unscaled("utc", "gmt", "iso", "ms", "seconds", "unix");
            default -> Map.of();
        };
    }

    private static Map<String, Double> unscaled(String... units) {
        return Arrays.stream(units).collect(Collectors.toMap(unit -> unit, unit -> 1.0));
    }

    private static Map<String, Match> index() {
        Map<String, Match> index = new HashMap<>();
        for (Column column : values()) {
            List<String> names = List.of(column.names.split(" ", -1));
            for (String name : names) {
                // Rank 0 is for a time that says that it is UTC: a plain one beside it is local.
                int rank = names.indexOf(name) + 1;
                index.put(name, new Match(column, rank, 1));
                if (name.length() > 1) {
                    column.units()
                            .forEach((unit, factor) -> index.putIfAbsent(
                                    name + unit, new Match(column, unit.equals("utc") ? 0 : rank, factor)));
                }
            }
        }
        return Map.copyOf(index);
    }
}
