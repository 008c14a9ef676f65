package io.chirpwatch.app.theory;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Listing.Column;
import io.chirpwatch.radio.theory.FrameFormat;
import io.chirpwatch.radio.theory.Modulation;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code chirpwatch theory airtime}. */
@Command(name = "airtime", description = "A frame's time on air.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class AirtimeCommand extends ListingCommand<AirtimeCommand.Frame> {
  enum LowDataRate {
    AUTO,
    ON,
    OFF
  }

  record Frame(FrameFormat format, double symbols, double symbolS) {}

  @Option(
      names = "--bytes",
      required = true,
      paramLabel = "N",
      description = "The whole payload, 0 to 255. LoRaWAN adds 13 or more to the application's.")
  int bytes;

  @Option(
      names = "--sf",
      split = ",",
      paramLabel = "N",
      defaultValue = "7,8,9,10,11,12",
      description = "Spreading factors, 3 to 12. Default: 7 to 12.")
  List<Integer> sfs;

  @Mixin BandwidthMixin bandwidth;

  @Option(names = "--coding-rate", paramLabel = "4/N", description = "4/5 (the default) to 4/8.")
  String codingRate = "4/5";

  @Option(names = "--preamble", paramLabel = "SYMBOLS", description = "Default: ${DEFAULT-VALUE}.")
  int preambleSymbols = 8;

  @Option(names = "--no-crc", description = "No CRC follows the payload, as in downlinks.")
  boolean noCrc;

  @Option(names = "--implicit-header", description = "The header is left off the air.")
  boolean implicitHeader;

  @Option(
      names = "--ldro",
      paramLabel = "on|off|auto",
      description = "Low-data-rate optimisation. Default: auto, on for symbols over 16 ms.")
  LowDataRate lowDataRate = LowDataRate.AUTO;

  @Override
  List<Column<Frame>> columns() {
    return List.of(
        new Column<>("sf", "SF", "%d", row -> row.format().sf()),
        new Column<>("ldro", "LDRO", "%s", row -> row.format().lowDataRate()),
        new Column<>("symbol_s", "Symbol, s", "%.6f", Frame::symbolS),
        new Column<>("data_symbols", "Data symbols", "%d", row -> row.format().dataSymbols(bytes)),
        new Column<>("symbols", "All symbols", "%.2f", Frame::symbols),
        new Column<>("airtime_s", "On air, s", "%.6f", row -> row.format().airtimeS(bytes)),
        new Column<>(
            "data_sheet_airtime_s", "Data sheet, s", "%.6f", row -> row.symbols() * row.symbolS()));
  }

  @Override
  List<Frame> rows() {
    if (!codingRate.matches("4/[5-8]")) {
      throw CommandException.usage("--coding-rate is 4/5, 4/6, 4/7 or 4/8, not " + codingRate);
    }
    return sfs.stream().map(this::frame).toList();
  }

  private Frame frame(int sf) {
    double hz = bandwidth.hz();
    boolean slow =
        lowDataRate == LowDataRate.AUTO
            ? FrameFormat.of(sf, hz).lowDataRate()
            : lowDataRate == LowDataRate.ON;
    int blockSymbols = Integer.parseInt(codingRate.substring(2));
    FrameFormat format =
        new FrameFormat(sf, hz, blockSymbols, preambleSymbols, !noCrc, implicitHeader, slow);
    return new Frame(format, format.symbols(bytes), new Modulation(sf).symbolS(hz));
  }
}
