package org.pelorus.ingest;

import java.util.List;
import org.pelorus.ingest.message.AisField;
import org.pelorus.ingest.message.Layout;
import org.pelorus.ingest.message.MessageBuilder;
import org.pelorus.ingest.message.Payload;

/** Makes NMEA for tests. */
public final class Sentences {
    private Sentences() {}

    public static String checked(String text) {
        return "%s*%02X".formatted(text, text.chars().reduce(0, (sum, c) -> sum ^ c));
    }

    public static String tags(String content) {
        return "\\" + checked(content) + "\\";
    }

    public static String sentence(Payload payload) {
        return "!" + checked("AIVDM,1,1,,A," + payload.armoured() + "," + payload.fillBits());
    }

    /** At 8° east, 54° north. */
    public static MessageBuilder position(int mmsi, int second) {
        return new MessageBuilder(Layout.CLASS_A_POSITION, 1, mmsi)
                .set(AisField.LON, 8 * 600_000)
                .set(AisField.LAT, 54 * 600_000)
                .set(AisField.SECOND, second);
    }

    public static Payload named(int mmsi, String name) {
        return new MessageBuilder(Layout.VOYAGE, 5, mmsi)
                .set(AisField.SHIPNAME, name)
                .set(AisField.DESTINATION, "FOR " + name)
                .build();
    }

    /** The two parts of a message, cut inside its name. */
    public static List<String> parts(Payload payload, String id, String channel) {
        return List.of(
                "!"
                        + checked("AIVDM,2,1," + id + "," + channel + ","
                                + payload.armoured().substring(0, 20) + ",0"),
                "!"
                        + checked("AIVDM,2,2," + id + "," + channel + ","
                                + payload.armoured().substring(20) + "," + payload.fillBits()));
    }
}
