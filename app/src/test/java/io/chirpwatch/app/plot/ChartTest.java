package io.chirpwatch.app.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.StringReader;
import java.math.BigDecimal;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

class ChartTest {
  /** A unit is a pixel, and the origin is at 64, 362. */
  private final Chart chart = new Chart("T", "S", new Axis("x", 0, 630), new Axis("y", 0, 300));

  @Test
  void aLongLineKeepsOnlyItsCornersAndItsSpike() {
    double[] xs = IntStream.rangeClosed(0, 6000).mapToDouble(i -> i / 10.0).toArray();
    chart.add("", Style.LINE, xs, x -> x == 300 ? 200 : 10);
    assertThat(chart.svg()).contains("d='M64 352l299 0l1 -190l0.1 190l299.9 0'");
  }

  @Test
  void aValueThatIsNotFiniteLeavesAGap() {
    chart.add("", Style.LINE, new double[] {0, 1, 2, 3, 4}, x -> x == 2 ? Math.log(0) : 0);
    assertThat(chart.svg()).contains("d='M64 362l1 0M67 362l1 0'");
  }

  @Test
  void namesStayText() throws Exception {
    chart.add("<b>R&D</b> 100%s\0", Style.DOTS, new double[] {1}, x -> x);
    Document page =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(chart.svg())));
    assertThat(page.getDocumentElement().getTextContent()).contains("<b>R&D</b> 100%s");
  }

  @Test
  void ticksAreRoundNumbers() {
    assertThat(new Axis("MHz", 867.75, 868.85).ticks())
        .map(BigDecimal::toPlainString)
        .containsExactly("867.8", "868.0", "868.2", "868.4", "868.6", "868.8");
    assertThat(new Axis("dB", -100, 0).ticks()).hasSize(11);
    assertThatIllegalArgumentException().isThrownBy(() -> new Axis("empty", 1, 1));
  }
}
