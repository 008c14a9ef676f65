package io.chirpwatch.radio.phy;

import org.jspecify.annotations.Nullable;

/**
 * One LoRa frame, as heard.
 *
 * @param startSample the capture's sample at which the preamble begins
 * @param endSample one past the last sample of the frame
 * @param offsetHz the measured carrier, from the capture's centre
 * @param bandwidthHz the LoRa bandwidth
 * @param sf the spreading factor
 * @param inverted whether the chirps are conjugated, as in LoRaWAN downlinks
 * @param preambleSymbols upchirps heard before the sync word
 * @param syncWord the sync word, 0 to 255
 * @param codingRate the payload's coding rate, from the header
 * @param lowDataRate whether low-data-rate optimisation was on
 * @param payloadHex the payload in lower-case hex, or null if it could not be decoded
 * @param crc what the checksum said
 * @param snrDb the signal's power against the noise within bandwidthHz
 * @param powerDbfs signal power, without the noise
 * @param waveform the frame rebuilt from its symbols, or null if it could not be decoded
 */
public record Reception(
    long startSample,
    long endSample,
    double offsetHz,
    double bandwidthHz,
    int sf,
    boolean inverted,
    int preambleSymbols,
    int syncWord,
    CodingRate codingRate,
    boolean lowDataRate,
    @Nullable String payloadHex,
    Crc crc,
    double snrDb,
    double powerDbfs,
    @Nullable Waveform waveform) {}
