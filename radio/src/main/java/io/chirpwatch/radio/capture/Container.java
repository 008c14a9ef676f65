package io.chirpwatch.radio.capture;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a file itself states about its samples, before its name and the user's options are heard.
 *
 * @param data the file that holds the samples
 * @param offset the byte at which they begin
 * @param length their length in bytes
 */
record Container(
    Path data,
    long offset,
    long length,
    SampleFormat format,
    @Nullable Double rateHz,
    @Nullable Double centerHz,
    @Nullable Instant start,
    List<String> warnings) {}
