package io.chirpwatch.app.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.nio.charset.StandardCharsets;

/** The process's output streams. Unlike {@link System#out}, they let a closed pipe be noticed. */
public final class StandardStreams {
  private StandardStreams() {}

  /** Standard output. */
  public static PrintWriter out() {
    return writer(FileDescriptor.out);
  }

  /**
   * Standard error. The launcher filters the JVM's notices out of descriptor 2, and names in {@code
   * chirpwatch.stderr} a descriptor that bypasses the filter and its delay.
   */
  public static PrintWriter err() {
    Integer number = Integer.getInteger("chirpwatch.stderr");
    if (number == null) {
      return writer(FileDescriptor.err);
    }
    try {
      FileDescriptor descriptor = new FileDescriptor();
      Field field = FileDescriptor.class.getDeclaredField("fd");
      field.setAccessible(true);
      field.setInt(descriptor, number);
      return writer(descriptor);
    } catch (ReflectiveOperationException | InaccessibleObjectException otherJvm) {
      return writer(FileDescriptor.err);
    }
  }

  private static PrintWriter writer(FileDescriptor descriptor) {
    return new PrintWriter(new FileOutputStream(descriptor), true, StandardCharsets.UTF_8);
  }
}
