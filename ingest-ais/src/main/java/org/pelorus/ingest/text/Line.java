package org.pelorus.ingest.text;

/**
 * A line without its ending, or a piece of one that is longer than {@link LineReader#LONGEST_LINE}.
 *
 * @param number counted from 1
 * @param cut whether the next piece goes on with this line
 */
public record Line(long number, String text, boolean cut) {}
