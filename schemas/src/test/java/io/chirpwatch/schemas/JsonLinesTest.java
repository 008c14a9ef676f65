package io.chirpwatch.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class JsonLinesTest {
  @Test
  void aFrameReadsAsTheContractSays() {
    assertThat(JsonLines.render(Examples.frame()))
        .isEqualTo(
            """
            {"id":"f1","sensor":"caf\\u00E9 \\"roof\\"\\n","time":"2026-01-01T12:00:00.000000Z",\
            "start_sample":1099511627776,"frequency_hz":868107934,"bandwidth_hz":125000.0,"sf":7,\
            "coding_rate":"4/5","sync_word":52,"inverted":false,"airtime_s":0.118,\
            "payload":"6868","crc":"ok","snr_db":12.5,"power_dbfs":-20.25,"power_dbm":null,\
            "device":null,"verdicts":{"mask":"pass","shape":"fail","band":"inconclusive"},\
            "reasons":{"band":"no region"},"occupied_bandwidth_hz":null,\
            "spectrum_distance_db":null,"mask_margin_db":null,"region":null,\
            "preamble_symbols":null,"low_data_rate":null,"implicit_header":false,\
            "rejection":null,"kind":"unknown","transmitter":null}""");
  }

  @Test
  void anAlertHasNullWhereAFieldDoesNotApply() {
    assertThat(JsonLines.render(Examples.alert()))
        .contains("\"severity\":\"warning\"", "\"frame_id\":null,\"device\":null");
  }

  @Test
  void floatsKeepTheirShortFormAndInfinityIsNull() {
    assertThat(JsonLines.render(Examples.spectrum()))
        .contains("\"mean_dbfs_per_hz\":[-100.1,null]");
  }
}
