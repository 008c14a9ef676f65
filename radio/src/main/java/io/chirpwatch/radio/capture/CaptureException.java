package io.chirpwatch.radio.capture;

import java.io.IOException;

/** A file that cannot be used as a capture. The message names the file, the cause and the fix. */
public final class CaptureException extends IOException {
  private static final long serialVersionUID = 1;

  CaptureException(String file, String causeAndFix) {
    super(file + ": " + causeAndFix);
  }

  CaptureException(String file, String causeAndFix, Throwable cause) {
    super(file + ": " + causeAndFix, cause);
  }
}
