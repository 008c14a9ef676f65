package io.chirpwatch.radio.dsp;

import org.jtransforms.fft.FloatFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/** An FFT of any size, by JTransforms. */
final class GeneralFft implements Fft {
  static {
    // Parallelism belongs to the caller; JTransforms would otherwise start a thread pool.
    ConcurrencyUtils.setNumberOfThreads(1);
  }

  private final int size;
  private final FloatFFT_1D transform;
  private final float[] interleaved;

  GeneralFft(int size) {
    this.size = size;
    this.transform = new FloatFFT_1D(size);
    this.interleaved = new float[2 * size];
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public void forward(float[] re, float[] im) {
    forwardUnordered(re, im, 1);
  }

  @Override
  public void forwardUnordered(float[] re, float[] im, int windows) {
    for (int at = 0; at < windows * size; at += size) {
      for (int i = 0; i < size; i++) {
        interleaved[2 * i] = re[at + i];
        interleaved[2 * i + 1] = im[at + i];
      }
      transform.complexForward(interleaved);
      for (int i = 0; i < size; i++) {
        re[at + i] = interleaved[2 * i];
        im[at + i] = interleaved[2 * i + 1];
      }
    }
  }

  @Override
  public int position(int bin) {
    return bin;
  }

  @Override
  public int bin(int position) {
    return position;
  }
}
