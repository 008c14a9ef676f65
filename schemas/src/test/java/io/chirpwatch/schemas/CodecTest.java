package io.chirpwatch.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.message.BinaryMessageEncoder;
import org.junit.jupiter.api.Test;

class CodecTest {
  @Test
  void everyKindSurvivesTheRoundTrip() throws IOException {
    assertThat(Codec.IQ.decode(Codec.IQ.encode(Examples.block()))).isEqualTo(Examples.block());
    assertThat(Codec.FRAMES.decode(Codec.FRAMES.encode(Examples.frame())))
        .isEqualTo(Examples.frame());
    assertThat(Codec.SPECTRA.decode(Codec.SPECTRA.encode(Examples.spectrum())))
        .isEqualTo(Examples.spectrum());
    assertThat(Codec.ALERTS.decode(Codec.ALERTS.encode(Examples.alert())))
        .isEqualTo(Examples.alert());
  }

  @Test
  void readsABlockOfAnOlderSchemaAndFillsInDefaults() throws IOException {
    // A test resource: the block without its optional fields.
    Schema old = ReleasedSchemas.find("IqBlock", 0xbac17d10849be254L);
    GenericData.Record block = new GenericData.Record(old);
    Object[] values = {"roof", "s", 7L, 1_000_001L, 2e6, "cu8", ByteBuffer.wrap(new byte[2])};
    for (int i = 0; i < values.length; i++) {
      block.put(i, values[i]);
    }
    byte[] bytes = new BinaryMessageEncoder<>(GenericData.get(), old).encode(block).array();

    IqBlock read = Codec.IQ.decode(bytes);

    assertThat(SchemaNormalization.parsingFingerprint64(old))
        .isNotEqualTo(SchemaNormalization.parsingFingerprint64(IqBlock.SCHEMA$));
    assertThat(read.getOriginTime()).isEqualTo("1970-01-01T00:00:01.000001Z");
    assertThat(read.getFirstSample()).isEqualTo(7);
    assertThat(read.getEndOfStream()).isFalse();
    assertThat(read.getCenterHz()).isNull();
  }

  @Test
  void saysWhyBytesAreUnreadable() {
    byte[] block = Codec.IQ.encode(Examples.block());
    assertThatThrownBy(() -> Codec.IQ.decode(new byte[0])).hasMessageContaining("single-object");
    assertThatThrownBy(() -> Codec.FRAMES.decode(block)).hasMessageContaining("version of Frame");
    assertThatThrownBy(() -> Codec.IQ.decode(Arrays.copyOf(block, 30)))
        .hasMessageContaining("cut-off");
  }

  @Test
  void aClaimedLengthIsNotAllocated() {
    byte[] bytes = Codec.IQ.encode(Examples.block());
    // The sensor's name claims a gigabyte.
    System.arraycopy(HexFormat.of().parseHex("8080808008"), 0, bytes, 10, 5);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();

    assertThatThrownBy(() -> Codec.IQ.decode(bytes)).isInstanceOf(UnreadableRecordException.class);

    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(100_000_000);
  }

  @Test
  void damageGivesARecordOrACleanRefusal() {
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 2000; i++) {
      byte[] bytes = Codec.IQ.encode(Examples.block());
      for (int hits = 0; hits < 3; hits++) {
        bytes[10 + random.nextInt(bytes.length - 10)] = (byte) random.nextInt();
      }
      try {
        assertThat(Codec.IQ.decode(bytes).getSensor()).isNotNull();
      } catch (UnreadableRecordException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 1999);
  }
}
