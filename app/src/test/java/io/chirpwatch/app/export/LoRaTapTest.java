package io.chirpwatch.app.export;

import static io.chirpwatch.app.export.Records.frame;
import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.schemas.CrcStatus;
import io.chirpwatch.schemas.Frame;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoRaTapTest {
  @TempDir Path folder;

  @Test
  void wiresharkShowsTheRadioAndLoRaWanFields() throws Exception {
    Path pcap =
        write(
            frame().setPowerDbm(-101.4),
            frame().setCrc(CrcStatus.BAD),
            frame().setPayload(null),
            frame()
                .setPayload("60" + "da1b0126" + "20" + "0700" + "02bb" + "11223344")
                .setCrc(CrcStatus.ABSENT)
                .setTime(Instant.parse("2099-01-01T00:00:00.5Z"))
                .setFrequencyHz(2_425_000_000.0)
                .setBandwidthHz(500e3)
                .setSf(12)
                .setSnrDb(40),
            frame()
                .setSyncWord(0x12)
                .setTime(Instant.EPOCH.minusMillis(1))
                .setFrequencyHz(-20e3)
                .setBandwidthHz(62.5e3)
                .setSnrDb(5));

    // The SNR is a signed byte of quarters, and the RSSI counts from -139 dBm.
    assertThat(
            Tshark.fields(
                pcap,
                "frame.time_epoch",
                "loratap.channel.frequency",
                "loratap.channel.bandwidth",
                "loratap.channel.sf",
                "loratap.rssi.snr",
                "loratap.rssi.packet",
                "loratap.syncword",
                "lorawan.mhdr.mtype",
                "lorawan.fhdr.devaddr",
                "lorawan.fhdr.fcnt",
                "_ws.malformed"))
        .containsExactly(
            "1769860800.000250000 868107934 1 7 227 38 0x34 2 0x00001e10 258",
            "4070908800.500000000 2425000000 4 12 127 255 0x34 3 0x26011bda 7",
            "0.000000000 0 0 7 20 255 0x12");
  }

  private Path write(Frame.Builder... frames) throws IOException {
    Path file = folder.resolve("frames.pcap");
    try (OutputStream out = Files.newOutputStream(file)) {
      LoRaTap pcap = new LoRaTap(out);
      for (Frame.Builder frame : frames) {
        pcap.write(frame.build());
      }
    }
    return file;
  }
}
