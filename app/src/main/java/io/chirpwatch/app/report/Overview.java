package io.chirpwatch.app.report;

import java.util.List;

/**
 * What a replay tells the user in words, a line each.
 *
 * @param inputs what was replayed
 * @param tallies the frames, counted by CRC, spreading factor and the like
 * @param warnings what was amiss with the input
 */
public record Overview(
    List<String> inputs, List<String> tallies, List<String> assumptions, List<String> warnings) {}
