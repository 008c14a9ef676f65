package io.chirpwatch.app.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** The process's output streams. Unlike {@link System#out}, they let a closed pipe be noticed. */
public final class StandardStreams {
  // From stat(2).
  private static final int FILE_TYPE = 0xf000;
  private static final int PIPE = 0x1000;
  private static final int SOCKET = 0xc000;

  private StandardStreams() {}

  /** Standard output. */
  public static PrintWriter out() {
    return writer(FileDescriptor.out);
  }

  /** Whether standard output is known to be a file or device, and so has no reader to leave. */
  public static boolean outIsFile() {
    try {
      int type = (int) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & FILE_TYPE;
      return type != PIPE && type != SOCKET;
    } catch (IOException | UnsupportedOperationException notUnix) {
      return false;
    }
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
