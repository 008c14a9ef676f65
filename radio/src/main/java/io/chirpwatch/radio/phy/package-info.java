/**
 * The LoRa physical layer: coding, a transmitter and a receiver.
 *
 * <p>With M = 2^SF chips a symbol, a frame is: 6 or more upchirps of symbol 0, two symbols for the
 * sync word, a delimiter of 2.25 downchirps, a first block of 8 symbols that holds the header, and
 * blocks of 5 to 8 symbols for the rest.
 */
package io.chirpwatch.radio.phy;
