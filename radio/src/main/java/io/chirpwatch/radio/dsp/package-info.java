/** Signal processing that knows nothing of LoRa. Complex signals are separate I and Q arrays. */
package io.chirpwatch.radio.dsp;
