package io.chirpwatch.schemas;

import org.apache.avro.specific.AvroGenerated;
import org.apache.avro.util.ClassSecurityValidator;

/** Lets Avro load our generated classes, which it refuses by default, with no JVM flag. */
public final class TrustedClasses {
  private static boolean installed;

  private TrustedClasses() {}

  /** Adds our classes to those that this JVM's Avro already trusts. May be called again. */
  public static synchronized void install() {
    if (!installed) {
      ClassSecurityValidator.setGlobal(
          ClassSecurityValidator.composite(
              ClassSecurityValidator.getGlobal(), TrustedClasses::isOurs));
      installed = true;
    }
  }

  private static boolean isOurs(Class<?> type) {
    return type.getName().startsWith("io.chirpwatch.")
        && type.isAnnotationPresent(AvroGenerated.class);
  }
}
