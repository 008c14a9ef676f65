package io.chirpwatch.radio.capture;

import java.io.Serializable;

/**
 * How to get one channel's samples out of a source's bytes.
 *
 * @param channels how many complex channels are interleaved, a sample each
 * @param channel which of them, from 0
 */
record Layout(ByteSource source, Encoding encoding, int channels, int channel, boolean swapIq)
    implements Serializable {

  /** The bytes from one sample to the channel's next. */
  int stride() {
    return 2 * encoding.bytes() * channels;
  }

  /** The channel's samples in the encoding's format, from whole strides that it may overwrite. */
  byte[] samples(byte[] stored) {
    byte[] own = stored;
    if (channels > 1) {
      int size = 2 * encoding.bytes();
      own = new byte[stored.length / channels];
      for (int at = 0; at < own.length; at += size) {
        System.arraycopy(stored, at * channels + channel * size, own, at, size);
      }
    }
    byte[] samples = encoding.convert(own);
    if (swapIq) {
      encoding.format().swapIq(samples);
    }
    return samples;
  }
}
