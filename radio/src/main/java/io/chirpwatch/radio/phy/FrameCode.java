package io.chirpwatch.radio.phy;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How one frame's bytes lie in its blocks.
 *
 * @param implicit whether the header is left off the air
 * @param lowDataRate whether blocks after the first carry SF - 2 bits a symbol
 */
record FrameCode(int sf, Header header, boolean implicit, boolean lowDataRate, Framing framing) {
  static final int FIRST_BLOCK_SYMBOLS = 8;

  FrameCode(int sf, Header header, boolean implicit, boolean lowDataRate) {
    this(sf, header, implicit, lowDataRate, Framing.usualAt(sf));
  }

  FrameCode withLowDataRate(boolean on) {
    return new FrameCode(sf, header, implicit, on, framing);
  }

  /** The code of a block; the first is number 0. */
  BlockCode block(int index) {
    return index == 0
        ? framing.firstBlock(sf)
        : new BlockCode(sf, header.codingRate(), lowDataRate);
  }

  int blocks() {
    int left = headerNibbles() + header.bodyNibbles() - block(0).rows();
    return 1 + Math.max(0, -Math.floorDiv(-left, block(1).rows()));
  }

  /** How many symbols come before a block. */
  int symbolsBefore(int block) {
    return block == 0 ? 0 : FIRST_BLOCK_SYMBOLS + (block - 1) * header.codingRate().blockSymbols();
  }

  /** How many symbols follow the delimiter. */
  int airSymbols() {
    return framing.extraSymbols() + symbols();
  }

  /** How many symbols the blocks take. */
  int symbols() {
    return symbolsBefore(blocks());
  }

  /** The blocks' symbols. */
  int[] encode(byte[] payload) {
    int[] nibbles =
        IntStream.concat(
                Arrays.stream(header.nibbles(), 0, headerNibbles()),
                Arrays.stream(Payload.toNibbles(payload, header.hasCrc())))
            .toArray();
    return IntStream.range(0, blocks())
        .flatMap(index -> Arrays.stream(block(index).encode(nibbles, nibblesBefore(index))))
        .toArray();
  }

  /** The payload in a frame's blocks, given as their symbols after error correction. */
  Payload decode(List<int[]> blocks) {
    int[] nibbles = new int[nibblesBefore(blocks())];
    for (int index = 0; index < blocks.size(); index++) {
      int[] part = block(index).nibbles(blocks.get(index));
      System.arraycopy(part, 0, nibbles, nibblesBefore(index), part.length);
    }
    return Payload.fromNibbles(header, nibbles, headerNibbles());
  }

  /**
   * Whether the CRC would catch an error in a block. It misses errors that hit one of the last two
   * bytes and that byte's part of the CRC alike, so it does not guard a block that holds some of
   * both.
   */
  boolean isGuarded(int block) {
    int crcAt = headerNibbles() + 2 * header.payloadBytes();
    return header.hasCrc() && (nibblesBefore(block) >= crcAt || nibblesBefore(block + 1) <= crcAt);
  }

  private int headerNibbles() {
    return implicit ? 0 : Header.NIBBLES;
  }

  private int nibblesBefore(int block) {
    return block == 0 ? 0 : block(0).rows() + (block - 1) * block(1).rows();
  }
}
