package org.pelorus.ingest.message;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where each field of one kind of message lies. The one table serves decoding and encoding. */
public final class Layout {
    private static final String HEADER = "type:6 repeat:2 mmsi:30 ";
    private static final String PLACE = " accuracy:1 lon:28 lat:27 ";
    private static final String DIMENSIONS = " to_bow:9 to_stern:9 to_port:6 to_starboard:6 ";
    private static final String CLASS_B = "reserved:8 speed:10" + PLACE + "course:12 heading:9 second:6 ";
    private static final String PART_B = "partno:2 shiptype:8 vendorid:18 model:4 serial:20 callsign:42";

    /** Types 1, 2 and 3. */
    public static final Layout CLASS_A_POSITION = new Layout(
            160,
            "status:4 turn:8 speed:10" + PLACE + "course:12 heading:9 second:6 maneuver:2 spare:3 raim:1 radio:19");

    /** Type 4. */
    public static final Layout BASE_STATION = new Layout(
            160, "year:14 month:4 day:5 hour:5 minute:6 second:6" + PLACE + "epfd:4 spare:10 raim:1 radio:19");

    /** Type 5. */
    public static final Layout VOYAGE = new Layout(
            420,
            "ais_version:2 imo:30 callsign:42 shipname:120 shiptype:8" + DIMENSIONS
                    + "epfd:4 month:4 day:5 hour:5 minute:6 draught:8 destination:120 dte:1 spare:1");

    /** Type 9. */
    public static final Layout AIRCRAFT = new Layout(
            160, "alt:12 speed:10" + PLACE + "course:12 second:6 regional:8 dte:1 spare:3 assigned:1 raim:1 radio:20");

    /** Type 18. */
    public static final Layout CLASS_B_POSITION =
            new Layout(160, CLASS_B + "regional:2 cs:1 display:1 dsc:1 band:1 msg22:1 assigned:1 raim:1 radio:20");

    /** Type 19. */
    public static final Layout CLASS_B_EXTENDED = new Layout(
            301,
            CLASS_B + "regional:4 shipname:120 shiptype:8" + DIMENSIONS + "epfd:4 raim:1 dte:1 assigned:1 spare:4");

    /** Type 21. */
    public static final Layout AID = new Layout(
            219,
            "aid_type:5 name:120" + PLACE + DIMENSIONS + "epfd:4 second:6 off_position:1 regional:8 raim:1 "
                    + "virtual_aid:1 assigned:1 spare:1 name_extension:84");

    /** Type 24, part A. */
    public static final Layout CLASS_B_NAME = new Layout(154, "partno:2 shipname:120");

    /** Type 24, part B. */
    public static final Layout CLASS_B_DETAILS = new Layout(160, PART_B + DIMENSIONS + "spare:6");

    /** Type 24, part B, from a ship's boat: its MMSI begins with 98. */
    public static final Layout AUXILIARY_DETAILS = new Layout(160, PART_B + " mothership_mmsi:30 spare:6");

    /** Type 27. */
    public static final Layout LONG_RANGE =
            new Layout(94, "accuracy:1 raim:1 status:4 lon:18 lat:17 speed:6 course:9 gnss:1 spare:1");

    record Slot(int offset, int width) {}

    private final Map<AisField, Slot> slots = new EnumMap<>(AisField.class);
    private final int shortestBits;
    private final int bits;

    /** Real transmitters stray from the standard's lengths, so each layout has a shortest that still serves. */
    private Layout(int shortestBits, String fieldsAndWidths) {
        this.shortestBits = shortestBits;
        int offset = 0;
        for (String entry : (HEADER + fieldsAndWidths).split(" +", -1)) {
            int colon = entry.indexOf(':');
            int width = Integer.parseInt(entry.substring(colon + 1));
            slots.put(AisField.valueOf(entry.substring(0, colon).toUpperCase(Locale.ROOT)), new Slot(offset, width));
            offset += width;
        }
        slots.remove(AisField.SPARE);
        this.bits = offset;
    }

    @Nullable
    Slot slot(AisField field) {
        return slots.get(field);
    }

    Set<AisField> fields() {
        return slots.keySet();
    }

    int shortestBits() {
        return shortestBits;
    }

    int bits() {
        return bits;
    }
}
