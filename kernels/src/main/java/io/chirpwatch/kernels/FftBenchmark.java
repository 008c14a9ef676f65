package io.chirpwatch.kernels;

import io.chirpwatch.radio.dsp.Fft;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * One complex FFT. As in the product, the JVM's modules choose the kernels, so each path has a JVM
 * of its own.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
@SuppressWarnings("NullAway.Init") // JMH calls prepare().
public class FftBenchmark {
  @Param({"128", "1024", "4096"})
  int size;

  private Fft fft;
  private float[] noise;
  private float[] re;
  private float[] im;

  @Setup
  public void prepare() {
    fft = Fft.ofSize(size);
    re = new float[size];
    im = new float[size];
    noise = new float[2 * size];
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < noise.length; i++) {
      noise[i] = (float) random.nextGaussian();
    }
  }

  @Benchmark
  @Fork(value = 1, jvmArgs = "--add-modules=jdk.incubator.vector")
  public float[] vector() {
    return transform();
  }

  @Benchmark
  @Fork(1)
  public float[] fallback() {
    return transform();
  }

  /** The copies are timed too. Without them, values would grow to infinity. */
  private float[] transform() {
    System.arraycopy(noise, 0, re, 0, size);
    System.arraycopy(noise, size, im, 0, size);
    fft.forward(re, im);
    return re;
  }
}
