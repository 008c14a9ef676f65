package io.chirpwatch.radio.dsp;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * The tables of one size of {@link VectorFft}, shared between threads.
 *
 * <p>The last stages' butterflies lie within a vector. Each such stage takes two vectors, and puts
 * the sums of both in one and the differences in the other, which exchanges a bit of the lane's
 * number with a bit of the vector's. Plain decimation in frequency would leave the bins
 * bit-reversed. Choosing the two vectors well brings the low bits home, so that from 256 points on
 * each vector holds neighbouring bins in order, and only whole vectors are out of place.
 */
final class FftPlan {
  private static final VectorSpecies<Float> SPECIES = VectorKernels.SPECIES;
  private static final int LANES = SPECIES.length();
  private static final Map<Integer, FftPlan> PLANS = new ConcurrentHashMap<>();

  /**
   * The points that the lane stages span. They go in pairs, so with eight lanes the first is a
   * plain stage between neighbouring vectors, in which no lane is upper and none moves.
   */
  static final int LAST_SPAN = LANES == 4 ? 4 : 16;

  /**
   * A stage whose butterflies lie within vectors.
   *
   * @param stride how far apart the two vectors lie; in a pair of stages, the second's is greater
   * @param upper the lanes that hold a butterfly's second input
   * @param swap exchanges the two inputs of each butterfly
   * @param twiddles a vector of I, then one of Q; negated where the inputs come the other way round
   */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  record LaneStage(
      int stride, VectorMask<Float> upper, VectorShuffle<Float> swap, float[] twiddles) {}

  /** Element h + i is exp(-pi j i / h): the twiddles of the stage whose inputs are h apart. */
  final float[] twiddleRe;

  final float[] twiddleIm;
  final LaneStage[] laneStages;

  /** Where each bin is left. */
  final int[] positions;

  /** Which bin is left in each place. */
  final int[] bins;

  final boolean keepsVectorsWhole;

  /** If vectors stay whole, the starts of those that change places, in pairs. */
  final int[] swaps;

  private FftPlan(int size) {
    twiddleRe = new float[size];
    twiddleIm = new float[size];
    for (int half = 1; half < size; half *= 2) {
      for (int i = 0; i < half; i++) {
        twiddleRe[half + i] = (float) Math.cos(Math.PI * i / half);
        twiddleIm[half + i] = (float) -Math.sin(Math.PI * i / half);
      }
    }
    bins = new int[size];
    for (int position = 0; position < size; position++) {
      bins[position] = Integer.reverse(position) >>> Integer.numberOfLeadingZeros(size - 1);
    }
    laneStages = new LaneStage[Integer.numberOfTrailingZeros(LAST_SPAN)];
    for (int i = 0, distance = LAST_SPAN / 2; distance > 0; i++, distance /= 2) {
      int stride = distance == LANES ? LANES : Math.max(size / (2 * distance), LANES << (i % 2));
      laneStages[i] = laneStage(distance, stride);
      exchangeBins(distance, stride);
    }
    positions = new int[size];
    for (int position = 0; position < size; position++) {
      positions[bins[position]] = position;
    }
    keepsVectorsWhole = size >= LAST_SPAN * LANES;
    swaps = keepsVectorsWhole ? swaps() : new int[0];
  }

  static FftPlan of(int size) {
    return PLANS.computeIfAbsent(size, FftPlan::new);
  }

  private LaneStage laneStage(int distance, int stride) {
    boolean[] upper = new boolean[LANES];
    int[] partners = new int[LANES];
    float[] twiddles = new float[2 * LANES];
    for (int lane = 0; lane < LANES; lane++) {
      upper[lane] = (lane & distance) != 0;
      partners[lane] = (lane ^ distance) % LANES;
      int sign = upper[lane] ? -1 : 1;
      twiddles[lane] = sign * twiddleRe[distance + lane % distance];
      twiddles[LANES + lane] = sign * twiddleIm[distance + lane % distance];
    }
    return new LaneStage(
        stride,
        VectorMask.fromArray(SPECIES, upper, 0),
        VectorShuffle.fromArray(SPECIES, partners, 0),
        twiddles);
  }

  /** Follows a lane stage, which exchanges these two bits of every position. */
  private void exchangeBins(int distance, int stride) {
    for (int position = 0; position < bins.length; position++) {
      if ((position & distance) != 0 && (position & stride) == 0) {
        int other = position - distance + stride;
        int bin = bins[position];
        bins[position] = bins[other];
        bins[other] = bin;
      }
    }
  }

  private int[] swaps() {
    int[] pairs = new int[bins.length / LANES];
    int count = 0;
    for (int start = 0; start < bins.length; start += LANES) {
      if (start < positions[start]) {
        pairs[count++] = start;
        pairs[count++] = positions[start];
      }
    }
    return Arrays.copyOf(pairs, count);
  }
}
