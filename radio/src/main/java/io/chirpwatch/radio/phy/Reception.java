package io.chirpwatch.radio.phy;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One LoRa frame, as heard. One that could not be decoded is measured on its preamble.
 *
 * @param startSample the capture's sample at which the preamble begins
 * @param endSample one past the last sample of the frame
 * @param offsetHz the measured carrier, from the capture's centre
 * @param bandwidthHz the LoRa bandwidth
 * @param sf the spreading factor
 * @param inverted whether the chirps are conjugated, as in LoRaWAN downlinks
 * @param preambleSymbols upchirps heard before the sync word
 * @param syncWord the sync word, 0 to 255
 * @param codingRate the payload's coding rate, or null if no header was read and no profile fits
 * @param lowDataRate whether low-data-rate optimisation was on; false if the rate is unknown
 * @param implicitHeader whether a {@link Profile} stood in for the header
 * @param payloadHex the payload in lower-case hex, or null if it could not be decoded
 * @param crc what the checksum said
 * @param snrDb the signal's power against the noise within bandwidthHz
 * @param powerDbfs signal power, without the noise
 * @param waveform the frame rebuilt from its symbols, or null if it could not be decoded
 * @param overlapping the other decoded frames that share some of its time and band
 * @param rejection why it could not be decoded, or null if it could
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
    @Nullable CodingRate codingRate,
    boolean lowDataRate,
    boolean implicitHeader,
    @Nullable String payloadHex,
    Crc crc,
    double snrDb,
    double powerDbfs,
    @Nullable Waveform waveform,
    List<Waveform> overlapping,
    @Nullable Rejection rejection) {

  /** The same frame among others, and with its SNR once those are subtracted. */
  public Reception among(List<Waveform> others, double clearSnrDb) {
    return new Reception(
        startSample,
        endSample,
        offsetHz,
        bandwidthHz,
        sf,
        inverted,
        preambleSymbols,
        syncWord,
        codingRate,
        lowDataRate,
        implicitHeader,
        payloadHex,
        crc,
        clearSnrDb,
        powerDbfs,
        waveform,
        others,
        rejection);
  }

  /** The air that the frame takes up. */
  Patch extent() {
    return new Patch(startSample, endSample, offsetHz, bandwidthHz);
  }
}
