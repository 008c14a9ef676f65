package io.chirpwatch.radio.phy;

import java.util.ArrayList;
import java.util.List;

/**
 * A flawless LoRa transmitter that builds frames as Semtech's chips do: phase-continuous, with the
 * quarter downchirp one chip short. Its settings start as a LoRaWAN uplink's, and each setter
 * returns this transmitter.
 */
public final class Transmitter {
  private static final double LOW_DATA_RATE_FROM_S = 16e-3;

  private final int sf;
  private final double bandwidthHz;
  private CodingRate codingRate = CodingRate.CR_4_5;
  private boolean crc = true;
  private boolean lowDataRate;
  private boolean inverted;
  private boolean implicit;
  private Framing framing;
  private int syncWord = 0x34;
  private int preambleSymbols = 8;
  private double clockPpm;

  /** A transmitter for SF5 to SF12. */
  public Transmitter(int sf, double bandwidthHz) {
    require(sf >= 5 && sf <= 12, "SF is 5 to 12, not " + sf);
    this.framing = Framing.usualAt(sf);
    require(bandwidthHz > 0, "the bandwidth must be positive, not " + bandwidthHz);
    this.sf = sf;
    this.bandwidthHz = bandwidthHz;
    this.lowDataRate = (1 << sf) / bandwidthHz > LOW_DATA_RATE_FROM_S;
  }

  /** Sets the payload's coding rate. */
  public Transmitter codingRate(CodingRate rate) {
    codingRate = rate;
    return this;
  }

  /** Sets whether a CRC follows the payload. */
  public Transmitter crc(boolean on) {
    crc = on;
    return this;
  }

  /** Overrides low-data-rate optimisation, which is otherwise on for symbols over 16 ms. */
  public Transmitter lowDataRate(boolean on) {
    lowDataRate = on;
    return this;
  }

  /** Sets whether the chirps are conjugated, as in LoRaWAN downlinks. */
  public Transmitter inverted(boolean on) {
    inverted = on;
    return this;
  }

  /** Sets whether the header is left off the air. */
  public Transmitter implicitHeader(boolean on) {
    implicit = on;
    return this;
  }

  /** Overrides the framing, which is otherwise the SX126x's. */
  Transmitter framing(Framing other) {
    framing = other;
    return this;
  }

  /** Sets the sync word, 0 to 255. */
  public Transmitter syncWord(int word) {
    require(word >= 0 && word <= 0xFF, "a sync word is 0 to 255, not " + word);
    syncWord = word;
    return this;
  }

  /** Sets the number of upchirps before the sync word, 6 to 65,535. */
  public Transmitter preambleSymbols(int count) {
    require(count >= 6 && count <= 0xFFFF, "a preamble has 6 to 65,535 symbols, not " + count);
    preambleSymbols = count;
    return this;
  }

  /** Sets how fast the chip clock runs, in parts per million. The carrier is not affected. */
  public Transmitter clockPpm(double ppm) {
    clockPpm = ppm;
    return this;
  }

  /** How long a frame with this many payload bytes lasts, in seconds. */
  public double airtimeS(int payloadBytes) {
    double symbols = preambleSymbols + 4.25 + code(payloadBytes).airSymbols();
    return (symbols * (1 << sf) - 1) / chipRateHz();
  }

  /**
   * One frame, as a capture would hold it.
   *
   * @param payload 0 to 255 bytes
   * @param rateHz the capture's sample rate
   * @param startSample when the preamble begins; it may fall between samples
   * @param offsetHz the carrier, from the capture's centre
   * @param amplitude relative to full scale
   */
  public Waveform transmit(
      byte[] payload, double rateHz, double startSample, double offsetHz, double amplitude) {
    int m = 1 << sf;
    int[] data = code(payload.length).encode(payload);
    int delimiter = preambleSymbols + 2;
    int[] symbols = new int[delimiter + 3 + framing.extraSymbols() + data.length];
    symbols[delimiter - 2] = 8 * (syncWord >> 4) % m;
    symbols[delimiter - 1] = 8 * (syncWord & 15) % m;
    System.arraycopy(data, 0, symbols, symbols.length - data.length, data.length);

    long origin = (long) Math.floor(startSample);
    double samplesPerChip = rateHz / chipRateHz();
    double turnsPerSample = offsetHz / rateHz;
    double start = startSample - (double) origin;
    double turns = 0;
    List<Chirp> chirps = new ArrayList<>();
    for (int i = 0; i < symbols.length; i++) {
      boolean down = (i >= delimiter && i < delimiter + 3) != inverted;
      Chirp chirp =
          new Chirp(m, symbols[i], down, start, samplesPerChip, turns, turnsPerSample, amplitude);
      chirps.add(chirp);
      start += (i == delimiter + 2 ? m / 4 - 1 : m) * samplesPerChip;
      turns = chirp.turnsAt(start) % 1;
    }
    return new ChirpTrain(origin, List.copyOf(chirps));
  }

  private FrameCode code(int payloadBytes) {
    return new FrameCode(
        sf, new Header(payloadBytes, codingRate, crc), implicit, lowDataRate, framing);
  }

  private double chipRateHz() {
    return bandwidthHz * (1 + clockPpm * 1e-6);
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new IllegalArgumentException(message);
    }
  }
}
