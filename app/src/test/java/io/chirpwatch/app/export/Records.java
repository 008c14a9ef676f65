package io.chirpwatch.app.export;

import io.chirpwatch.schemas.CrcStatus;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.TrustedClasses;
import io.chirpwatch.schemas.Verdict;
import io.chirpwatch.schemas.Verdicts;
import java.time.Instant;

/** Records to export. */
final class Records {
  static final Instant NOON = Instant.parse("2026-01-31T12:00:00.000250Z");

  /** Unconfirmed data up, from DevAddr 00001e10 with FCnt 258: one byte on port 1, and a MIC. */
  static final String UPLINK = "40" + "101e0000" + "00" + "0201" + "01" + "aa" + "11223344";

  private Records() {}

  static Frame.Builder frame() {
    TrustedClasses.install();
    return Frame.newBuilder()
        .setId("0c7e1d52-9d0b-3c11-8e55-61a7f3b2c904")
        .setSensor("roof")
        .setTime(NOON)
        .setStartSample(-3)
        .setFrequencyHz(868_107_934)
        .setBandwidthHz(125e3)
        .setSf(7)
        .setCodingRate("4/5")
        .setSyncWord(0x34)
        .setInverted(false)
        .setAirtimeS(0.0464)
        .setPayload(UPLINK)
        .setCrc(CrcStatus.OK)
        .setSnrDb(-7.25)
        .setPowerDbfs(-20.25)
        .setDevice("00001e10")
        .setVerdicts(new Verdicts(Verdict.PASS, Verdict.FAIL, Verdict.INCONCLUSIVE));
  }
}
