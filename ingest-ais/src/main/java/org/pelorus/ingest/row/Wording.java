package org.pelorus.ingest.row;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.report.StationKind;
import org.pelorus.ingest.text.Numbers;

/** The words that tables use in place of AIS's codes. */
final class Wording {
    /** A part of the simplified text, and its code. The first that fits counts. */
    private static final Map<String, Integer> SHIP_TYPES = table("""
            notavailable=0 nonpassenger=-1 mother=-1 cruiser=-1
            tanker=80 highspeed=40 hsc=40 passenger=60 ferry=60 cruise=60 fishing=30 trawler=30
            towinglong=32 exceeds=32 tug=52 towing=31 dredg=33 diving=34 military=35 sailing=36 pleasure=37 yacht=37
            pilot=50 rescue=51 sar=51 tender=53 pollution=54 law=55 medical=58 conflict=59 noncombatant=59
            cargo=70 container=70 bulk=70 wig=20 winginground=20 other=90""");

    private static final Map<String, Integer> STATUSES = table("""
            command=2 not=-1 engine=0 anchor=1 restricted=3 constrained=4 moored=5 aground=6 fishing=7 sailing=8
            hsc=9 wig=10 astern=11 pushing=12 reserved=13 sart=14""");

    /** NOAA's files for some years have its own service codes, from 1001, in place of the ship type. */
    private static final Map<String, Integer> NOAA_SERVICES = table("""
            1001=30 1002=30 1003=70 1004=70 1016=70 1012=60 1013=60 1014=60 1015=60 1017=80 1024=80 1019=37 1025=31""");

    private static final Pattern CODE_IN_BRACKETS = Pattern.compile("[\\[(](\\d{1,2})[])]$");

    private Wording() {}

    private static Map<String, Integer> table(String pairs) {
        Map<String, Integer> table = new LinkedHashMap<>();
        for (String pair : pairs.split("\\s+", -1)) {
            int equals = pair.indexOf('=');
            table.put(pair.substring(0, equals), Integer.valueOf(pair.substring(equals + 1)));
        }
        return table;
    }

    /** -1 for what is not known. */
    static int shipType(String text) {
        long code = Numbers.identifier(text);
        return code > 255 ? NOAA_SERVICES.getOrDefault(Long.toString(code), -1) : codeOrWord(text, SHIP_TYPES);
    }

    static int status(String text) {
        return codeOrWord(text, STATUSES);
    }

    private static int codeOrWord(String text, Map<String, Integer> words) {
        Matcher bracketed = CODE_IN_BRACKETS.matcher(text);
        long code = Numbers.identifier(bracketed.find() ? bracketed.group(1) : text);
        if (code >= 0) {
            return (int) Math.min(code, Integer.MAX_VALUE);
        }
        String simple = Column.simplify(text);
        for (Map.Entry<String, Integer> word : words.entrySet()) {
            if (simple.contains(word.getKey())) {
                return word.getValue();
            }
        }
        return -1;
    }

    static @Nullable StationKind kind(String text) {
        return switch (Column.simplify(text)) {
            case "a", "classa" -> StationKind.CLASS_A;
            case "b", "classb" -> StationKind.CLASS_B;
            case "basestation", "base" -> StationKind.BASE_STATION;
            case "aton", "aidtonavigation", "aidstonavigation" -> StationKind.AID_TO_NAVIGATION;
            case "sarairborne", "saraircraft", "aircraft" -> StationKind.AIRCRAFT;
            default -> null;
        };
    }
}
