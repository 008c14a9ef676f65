/** Regional rules, and the judging of a frame's spectrum against them and against the ideal. */
package io.chirpwatch.radio.compliance;
