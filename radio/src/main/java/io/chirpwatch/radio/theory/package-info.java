/**
 * The LoRa modulation in closed form, after Chiani and Elzanaty, "On the LoRa Modulation for IoT"
 * (2019). Time is in chips and frequency in bandwidths, so only rates and durations depend on the
 * bandwidth B.
 */
package io.chirpwatch.radio.theory;
