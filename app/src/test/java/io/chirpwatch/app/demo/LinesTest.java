package io.chirpwatch.app.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.CrcStatus;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.Verdict;
import io.chirpwatch.schemas.Verdicts;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class LinesTest {
  private static final String UNRULY = "roof\033[2J\r\n\u009b\u202e%s";

  @Test
  void aSensorsNameCannotSteerTheTerminal() {
    Frame frame = new Frame();
    frame.setSensor(UNRULY);
    frame.setTime(Instant.EPOCH);
    frame.setCrc(CrcStatus.BAD);
    frame.setVerdicts(new Verdicts(Verdict.PASS, Verdict.FAIL, Verdict.INCONCLUSIVE));
    Alert alert = new Alert();
    alert.setSensor(UNRULY);
    alert.setTime(Instant.EPOCH);
    alert.setRule("gap");
    alert.setMessage(UNRULY);

    assertThat(Lines.of(frame)).matches("[ -~]+").contains("roof", "%s", "not decoded");
    assertThat(Lines.of(alert)).matches("[ -~]+").contains("roof", "ALERT gap");
  }
}
