package io.chirpwatch.radio.compliance;

/**
 * A verdict and why it was reached.
 *
 * @param verdict the outcome
 * @param reason a sentence for an operator
 */
public record Ruling(Verdict verdict, String reason) {}
