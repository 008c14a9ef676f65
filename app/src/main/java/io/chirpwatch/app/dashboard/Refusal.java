package io.chirpwatch.app.dashboard;

import io.javalin.http.HttpStatus;

/** Ends a request with a status, and words that say what is wrong. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final HttpStatus status;

  Refusal(HttpStatus status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  static Refusal badRequest(String message) {
    return new Refusal(HttpStatus.BAD_REQUEST, message);
  }

  static Refusal notHeld(String kind, String name) {
    return new Refusal(HttpStatus.NOT_FOUND, "no " + kind + " '" + name + "' is held");
  }

  HttpStatus status() {
    return status;
  }
}
