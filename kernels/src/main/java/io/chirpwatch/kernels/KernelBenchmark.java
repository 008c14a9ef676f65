package io.chirpwatch.kernels;

import io.chirpwatch.radio.dsp.Fft;
import io.chirpwatch.radio.dsp.Kernels;
import io.chirpwatch.radio.dsp.Resampler;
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
 * The hot loops, each over {@link #size} complex points. As in the product, the JVM's modules
 * choose the kernels, so each path is a subclass with a JVM of its own.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init") // JMH calls prepare().
public abstract class KernelBenchmark {
  private static final Kernels KERNELS = Kernels.FASTEST;
  private static final Resampler RESAMPLER = Resampler.forOversampling(2);

  @Param({"128", "1024", "4096"})
  int size;

  private Fft fft;
  private float[] noiseRe;
  private float[] noiseIm;
  private float[] re;
  private float[] im;
  private int[] history;

  /** With the Vector API, as the launcher runs it. */
  @Fork(
      value = 1,
      jvmArgs = {
        "--add-modules=jdk.incubator.vector",
        "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0"
      })
  public static class Vector extends KernelBenchmark {}

  /** In plain Java. */
  @Fork(1)
  public static class Fallback extends KernelBenchmark {}

  @Setup
  public void prepare() {
    fft = Fft.ofSize(size);
    re = new float[size];
    im = new float[size];
    history = new int[size];
    noiseRe = new float[3 * size];
    noiseIm = new float[3 * size];
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < noiseRe.length; i++) {
      noiseRe[i] = (float) random.nextGaussian();
      noiseIm[i] = (float) random.nextGaussian();
    }
  }

  /** The copies are timed too. Without them, values would grow to infinity. */
  @Benchmark
  public float[] fft() {
    System.arraycopy(noiseRe, 0, re, 0, size);
    System.arraycopy(noiseIm, 0, im, 0, size);
    fft.forwardUnordered(re, im);
    return re;
  }

  @Benchmark
  public float[] multiply() {
    KERNELS.multiply(noiseRe, noiseIm, size, noiseRe, noiseIm, re, im, 0, size);
    return re;
  }

  @Benchmark
  public float correlate() {
    return KERNELS.correlate(noiseRe, noiseIm, 0, noiseRe, noiseIm, size, size);
  }

  @Benchmark
  public int slide() {
    return KERNELS.slide(noiseRe, noiseIm, 0, 4, history, size);
  }

  @Benchmark
  public float[] sweep() {
    KERNELS.addSweep(1, 0.1f, 0.01f, 1e-6f, re, im, 0, size);
    return re;
  }

  @Benchmark
  public float[] resample() {
    RESAMPLER.read(noiseRe, noiseIm, 4 * Resampler.ONE, 2 * Resampler.ONE + 999, size, re, im);
    return re;
  }
}
