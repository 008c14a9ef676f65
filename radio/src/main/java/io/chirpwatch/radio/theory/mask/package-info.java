/** Holds a flawless transmitter's spectrum against the emission masks in the rules. */
package io.chirpwatch.radio.theory.mask;
