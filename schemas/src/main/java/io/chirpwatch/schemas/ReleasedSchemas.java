package io.chirpwatch.schemas;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Every schema that a release has written with, each in a resource named for its fingerprint. */
final class ReleasedSchemas {
  private ReleasedSchemas() {}

  /** The resource that holds, in Parsing Canonical Form, the schema of this CRC-64-AVRO. */
  static String resourceName(String recordName, long fingerprint) {
    return "released/%s-%016x.avsc".formatted(recordName, fingerprint);
  }

  /** The version of a record that has this fingerprint, or null if no release had one. */
  static @Nullable Schema find(String recordName, long fingerprint) {
    String name = resourceName(recordName, fingerprint);
    try (InputStream text = ReleasedSchemas.class.getResourceAsStream(name)) {
      return text == null ? null : new Schema.Parser().parse(text);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + name, e);
    }
  }
}
