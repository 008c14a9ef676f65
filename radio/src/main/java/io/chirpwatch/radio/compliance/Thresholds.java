package io.chirpwatch.radio.compliance;

/**
 * The monitor's own limits, which no law sets.
 *
 * @param sensorTolerancePpm how far a sensor's tuning may be off
 * @param clippedFraction the share of clipped samples above which a sensor is overloaded
 * @param distortionDbc the third harmonic above which a fail is put down to the sensor
 * @param grossDistortionDbc the third harmonic above which it is overloaded in any case
 * @param weakestSnrDb frames below this are not worth measuring
 * @param judgedFraction the share of a mask in view that must be judged for a pass
 * @param spurDbc the strongest tone allowed more than a bandwidth from the carrier
 * @param carrierLeakDbc the strongest tone allowed nearer than that
 * @param skirtsDbc the most unexplained broadband power allowed beside the sweep
 */
record Thresholds(
    double sensorTolerancePpm,
    double clippedFraction,
    double distortionDbc,
    double grossDistortionDbc,
    double weakestSnrDb,
    double judgedFraction,
    double spurDbc,
    double carrierLeakDbc,
    double skirtsDbc) {}
