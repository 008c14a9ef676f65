package io.chirpwatch.schemas;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Bytes that are not a record of the expected kind. The message says why. */
public final class UnreadableRecordException extends IOException {
  private static final long serialVersionUID = 1L;

  UnreadableRecordException(String reason, @Nullable Throwable cause) {
    super(reason, cause);
  }
}
