package io.chirpwatch.jobs;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.chirpwatch.radio.phy.CodingRate;
import io.chirpwatch.radio.phy.Profile;
import io.chirpwatch.radio.phy.Transmitter;
import io.chirpwatch.schemas.Frame;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.flink.util.InstantiationUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfilesTest {
  private static final String METER =
      """
      {"sf": 8, "payload_bytes": 5, "coding_rate": "4/5", "crc": true,
       "bandwidth_hz": 125000, "frequency_hz": 868100000, "sync_word": 52}""";

  @TempDir Path folder;

  @Test
  void aFileReadsTheSameHoweverItIsWritten() throws IOException {
    String edited =
        """
        // Café meters\r
        {"Profiles": [{"name": "meters", "SF": "8", "payload_bytes": 5.0, "coding_rate": "4 / 5",\r
          "crc": "True", "bandwidth_hz": "125k", "frequency_hz": "868.1 MHz", "sync_word": "0x34",}]}""";
    Profiles saved =
        Profiles.read(Files.writeString(folder.resolve("edited.json"), edited, UTF_16));

    for (Profiles profiles : List.of(saved, read(METER), read("[" + METER + "]"))) {
      assertThat(profiles.around(868e6))
          .containsExactly(new Profile(8, 125e3, 100e3, 0x34, 5, CodingRate.CR_4_5, true));
    }
    assertThat(saved.around(null).get(0).offsetHz()).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "8,13,sf must be a whole number from 5 to 12",
    "868100000,868.1,frequency_hz is 868.1 Hz",
    "125000,125,bandwidth_hz is 125 Hz",
    "4/5,1,coding_rate must be",
    "true,null,crc is missing",
    "52,52.5,sync_word must be",
    "payload_bytes,length,length is not a known field"
  })
  void anErrorNamesTheFileTheProfileAndTheField(String right, String wrong, String message) {
    assertThatThrownBy(() -> read("[" + METER + "," + METER.replace(right, wrong) + "]"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("profiles.json", "profile 2", message);
  }

  @Test
  void aProfileDecodesItsFramesAndLeavesOthersAlone() throws Exception {
    Transmitter implicit = new Transmitter(8, 125e3).implicitHeader(true);
    Scene scene = new Scene(1).frame(0.2, implicit, "a1b2c3d4e5", 0.1).frame(0.6, 8, "0102");
    Setup setup = InstantiationUtil.clone(Setup.defaults().withProfiles(read(METER)));
    Results results = new Results();

    new SensorMonitor(setup, Messages.Span.ALL)
        .accept(scene.blocks("roof", "a", Scene.RATE).get(0), results);

    assertThat(results.rejections()).isEmpty();
    assertThat(results.frames())
        .extracting(Frame::getPayload, Frame::getImplicitHeader)
        .containsExactly(tuple("a1b2c3d4e5", true), tuple("0102", false));
  }

  private Profiles read(String json) throws IOException {
    return Profiles.read(Files.writeString(folder.resolve("profiles.json"), json));
  }
}
