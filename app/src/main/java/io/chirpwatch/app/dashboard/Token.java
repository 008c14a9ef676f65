package io.chirpwatch.app.dashboard;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** The secret that opens a dashboard. Only digests of it are kept, so it cannot reach a log. */
final class Token {
  private final byte[] digest;
  private final String session;

  Token(String secret) {
    digest = digest(secret);
    session = HexFormat.of().formatHex(digest("chirpwatch session\n" + secret));
  }

  /** Takes the same time however much of a guess is right. */
  boolean is(String guess) {
    return MessageDigest.isEqual(digest, digest(guess));
  }

  /** What a browser keeps in its place. That outlives a restart, but not a change of token. */
  String session() {
    return session;
  }

  boolean isSession(String guess) {
    return MessageDigest.isEqual(digest(session), digest(guess));
  }

  private static byte[] digest(String text) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JVM has SHA-256", e);
    }
  }
}
