package io.chirpwatch.radio.capture;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeTextTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-01-31T14:05:00Z",
        "2026-01-31t14:05:00.000000000000z",
        "2026-01-31 14:05",
        "2026-1-31 14:05:00 UTC",
        "2026/01/31 2:05:00 PM",
        "2026-01-31T15:05:00+01:00",
        "2026-01-31T09:05:00-0500",
        "2026-01-31T14:05:00+00:00Z",
        "2026-01-31 15:05:00 GMT+1",
        "20260131T140500Z",
        "31.01.2026 14:05:00",
        "31/01/2026 14:05",
        "1/31/2026 2:05 p.m.",
        "Sat, 31 Jan 2026 14:05:00 GMT",
        "31-Jan-2026 14:05:00",
        "January 31st, 2026 at 2:05\u202fPM",
        "Sat Jan 31 14:05:00 UTC 2026",
        "1769868300",
        "1769868300000",
      })
  void everyClearSpellingGivesTheSameTime(String text) {
    assertThat(TimeText.parse(text)).isEqualTo("2026-01-31T14:05:00Z");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "01/02/2026 12:00",
        "31.01.26 12:00",
        "2026-02-30T12:00:00Z",
        "2026-01-31 12:00 CET",
        "4042322160",
        "46053.5",
        "noon"
      })
  void anUnclearOneGivesNone(String text) {
    assertThat(TimeText.parse(text)).isNull();
  }
}
