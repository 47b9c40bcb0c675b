package org.pelorus.server.access;

import java.util.List;
import java.util.regex.Pattern;

/** A last guard for text that libraries have made, which may quote an address or an argument. */
public final class Secrets {
    private static final Pattern ASSIGNED =
            Pattern.compile("(?i)((?:password|secret|token|api_?key)=)(\"[^\"]*\"|[^\\s&'\"]+)");
    private static final Pattern IN_ADDRESS = Pattern.compile("(://[^\\s/:@]+:)[^\\s/@]+(?=@)");
    private static final Pattern TOKEN = Pattern.compile("\\b(pel_|whsec_|eyJ)[\\w.+/=-]{16,}");

    private Secrets() {}

    public static String hidden(String text) {
        String hidden = text;
        for (Pattern secret : List.of(ASSIGNED, IN_ADDRESS, TOKEN)) {
            hidden = secret.matcher(hidden).replaceAll("$1***");
        }
        return hidden;
    }
}
