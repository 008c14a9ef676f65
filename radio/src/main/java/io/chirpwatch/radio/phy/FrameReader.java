package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.Samples;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks. What each finds depends only on the raw samples and on the frames already decoded.
 */
final class FrameReader {
  private static final double CLEARLY_STRONGER = 1.3;
  private static final int MAX_RETUNES = 2;

  private final Samples samples;
  private final Ledger ledger;
  private final Consumer<Task> next;
  private final Map<Double, Tuner> tuners = new HashMap<>();

  private record Opened(SymbolReader reader, Opening opening) {
    Outcome badHeader() {
      Sync sync = reader.sync();
      return new Outcome.BadHeader(
          sync, sync.patch(FrameCode.FIRST_BLOCK_SYMBOLS), 2 * Meter.decibels(opening.amplitude()));
    }
  }

  FrameReader(Samples samples, Ledger ledger, Consumer<Task> next) {
    this.samples = samples;
    this.ledger = ledger;
    this.next = next;
  }

  void run(Task task) {
    if (task instanceof Task.Synchronize synchronize) {
      synchronize(synchronize.candidate(), synchronize.retunes());
    } else if (task instanceof Task.ReadHeader readHeader) {
      readHeader(readHeader.guesses(), readHeader.retunes());
    } else if (task instanceof Task.ReadBody readBody) {
      readBody(readBody.sync(), readBody.header(), readBody.patch());
    }
  }

  private void synchronize(Candidate candidate, int retunes) {
    Baseband baseband = tune(candidate.modulation(), Synchronizer.patch(candidate), List.of());
    List<Sync> guesses = new Synchronizer(candidate, baseband).guesses();
    if (!guesses.isEmpty()) {
      next.accept(new Task.ReadHeader(guesses, retunes));
    }
  }

  private void readHeader(List<Sync> guesses, int retunes) {
    List<Opened> opened = new ArrayList<>();
    for (Sync sync : guesses) {
      open(sync, sync.patch(FrameCode.FIRST_BLOCK_SYMBOLS)).ifPresent(opened::add);
    }

    opened.sort(Comparator.comparingDouble((Opened each) -> each.opening().strength()).reversed());
    if (opened.isEmpty()) {
      return;
    }
    Optional<Sync> real = strongerAlias(opened.get(0));
    if (real.isPresent()) {
      if (retunes < MAX_RETUNES) {
        next.accept(new Task.Synchronize(real.get().asCandidate(), retunes + 1));
      }
      return;
    }
    for (Opened frame : opened) {
      Optional<Header> header = new FrameDecoder(frame.reader(), frame.opening()).readHeader();
      if (header.isPresent()) {
        next.accept(new Task.ReadBody(frame.reader().sync(), header.get()));
        return;
      }
    }
    record(opened.get(0).badHeader());
  }

  /**
   * A frame that is half a bandwidth away still opens, and may even give a header, but more weakly.
   */
  private Optional<Sync> strongerAlias(Opened frame) {
    for (int side = -1; side <= 1; side += 2) {
      Sync alias = frame.reader().sync().alias(side);
      SymbolReader reader =
          new SymbolReader(alias, tune(alias.modulation(), alias.patch(0), List.of()));
      if (Opening.isStrongerThan(reader, CLEARLY_STRONGER * frame.opening().amplitude())) {
        return Optional.of(alias);
      }
    }
    return Optional.empty();
  }

  private Optional<Opened> open(Sync sync, Patch patch) {
    SymbolReader reader = new SymbolReader(sync, tune(sync.modulation(), patch, List.of()));
    return Opening.read(reader).map(opening -> new Opened(reader, opening));
  }

  private void readBody(Sync sync, Header header, Patch patch) {
    Optional<Opened> opened = ledger.hasDecoded(sync) ? Optional.empty() : open(sync, patch);
    if (opened.isEmpty()) {
      // It was found twice, or was a shadow of a frame that has been subtracted since.
      return;
    }
    SymbolReader reader = opened.get().reader();
    Opening opening = opened.get().opening();
    FrameDecoder decoder = new FrameDecoder(reader, opening);
    FrameFitter fitter = new FrameFitter(reader, opening);
    Optional<FrameDecoder.Body> body = decoder.readBody(header);
    if (body.isPresent()) {
      ChirpTrain waveform = fitter.fit(body.get());
      Reception reception =
          describe(sync, patch, opening, body.get().code(), waveform, body.get().payload());
      record(new Outcome.Decoded(sync, patch, reception, waveform));
      return;
    }
    Optional<FrameCode> code = decoder.likeliestCode(header);
    if (code.isPresent()) {
      Reception reception = describe(sync, patch, opening, code.get(), fitter.fitOpening(), null);
      record(new Outcome.BadPayload(sync, patch, reception));
    } else {
      record(opened.get().badHeader());
    }
  }

  private void record(Outcome outcome) {
    for (Sync retry : ledger.add(outcome)) {
      next.accept(new Task.ReadHeader(List.of(retry), MAX_RETUNES));
    }
  }

  /** Measures a frame on its waveform, which without a payload is only the opening. */
  private Reception describe(
      Sync sync,
      Patch patch,
      Opening opening,
      FrameCode code,
      ChirpTrain waveform,
      @Nullable Payload payload) {
    Modulation modulation = sync.modulation();
    return new Reception(
        // A capture that begins with the frame may seem to begin a moment after it.
        Math.max(waveform.firstSample(), samples.start()),
        payload != null
            ? waveform.endSample()
            : sync.delimiter() + modulation.samples(2.25 + code.symbols()),
        waveform.meanTurnsPerSample() * samples.rateHz(),
        modulation.bandwidthHz(),
        modulation.sf(),
        modulation.inverted(),
        opening.preambleSymbols(),
        opening.syncWord(),
        code.header().codingRate(),
        code.lowDataRate(),
        payload != null ? payload.hex() : null,
        payload != null ? payload.crc() : Crc.BAD,
        Meter.snrDb(modulation, waveform, tune(modulation, patch, List.of(waveform))),
        Meter.decibels(waveform.meanPower()),
        payload != null ? waveform : null);
  }

  /** A patch, less the frames decoded so far and some more. */
  private Baseband tune(Modulation modulation, Patch patch, List<ChirpTrain> alsoUnwanted) {
    List<ChirpTrain> unwanted = new ArrayList<>(ledger.waveformsWithin(patch));
    unwanted.addAll(alsoUnwanted);
    return tuners
        .computeIfAbsent(modulation.bandwidthHz(), hz -> new Tuner(samples, hz))
        .tune(patch, modulation.inverted(), unwanted);
  }
}
