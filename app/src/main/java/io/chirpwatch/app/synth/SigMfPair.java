package io.chirpwatch.app.synth;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chirpwatch.app.cli.CommandException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.UUID;

/**
 * The two files of a SigMF capture. It replaces only what {@code synth} wrote and nobody has
 * changed since: the metadata carries a checksum of itself, and one of the samples.
 */
record SigMfPair(Path meta, Path data) {
  private static final String SEAL = "chirpwatch:meta_sha512";
  private static final long MOST_META_BYTES = 16 << 20;
  private static final ObjectMapper JSON = new ObjectMapper();

  private interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  void write(Recording recording) throws IOException {
    refuseOthersFiles();
    Path folder = data.toAbsolutePath().resolveSibling("");
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    Path newData = aside();
    Path newMeta = aside();
    try {
      String sha512;
      try (OutputStream out = Files.newOutputStream(newData, StandardOpenOption.CREATE_NEW)) {
        sha512 = sha512(recording::writeSamples, out);
      }
      Files.writeString(newMeta, seal(recording.describe(sha512)), StandardOpenOption.CREATE_NEW);
      refuseOthersFiles();
      // In this order, what an interruption leaves is still known as ours.
      Files.deleteIfExists(data);
      Files.move(newMeta, meta, StandardCopyOption.ATOMIC_MOVE);
      Files.move(newData, data);
    } finally {
      Files.deleteIfExists(newData);
      Files.deleteIfExists(newMeta);
    }
  }

  private Path aside() {
    Path file = data.resolveSibling(".synth-" + UUID.randomUUID());
    file.toFile().deleteOnExit();
    return file;
  }

  private static String seal(JsonNode description) throws IOException {
    ObjectNode global = description.withObjectProperty("global");
    global
        .putArray("core:extensions")
        .addObject()
        .put("name", "chirpwatch")
        .put("version", "1.0.0")
        .put("optional", true);
    global.put(SEAL, "");
    global.put(SEAL, sha512(description.toPrettyString() + "\n"));
    return description.toPrettyString() + "\n";
  }

  private void refuseOthersFiles() throws IOException {
    JsonNode global = JSON.missingNode();
    if (Files.isRegularFile(meta, NOFOLLOW_LINKS) && Files.size(meta) <= MOST_META_BYTES) {
      global = sealedGlobal(Files.readString(meta, StandardCharsets.ISO_8859_1));
    }
    refuseUnless(!global.isMissingNode(), meta);
    refuseUnless(
        !global.isMissingNode()
            && Files.isRegularFile(data, NOFOLLOW_LINKS)
            && global.path("core:sha512").asText().equals(sha512(data)),
        data);
  }

  /** The metadata's global object, or a missing node unless its seal is whole. */
  private static JsonNode sealedGlobal(String text) throws IOException {
    try {
      JsonNode global = JSON.readTree(text).path("global");
      String seal = global.path(SEAL).asText();
      return seal.equals(sha512(text.replace(seal, ""))) ? global : JSON.missingNode();
    } catch (JsonProcessingException notOurs) {
      return JSON.missingNode();
    }
  }

  private static void refuseUnless(boolean ours, Path file) {
    if (!ours && Files.exists(file, NOFOLLOW_LINKS)) {
      throw CommandException.usage(
          file + " was not written by synth, or has changed since; move it, or give another name");
    }
  }

  private static String sha512(String text) throws IOException {
    return sha512(
        out -> out.write(text.getBytes(StandardCharsets.UTF_8)), OutputStream.nullOutputStream());
  }

  private static String sha512(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return sha512(in::transferTo, OutputStream.nullOutputStream());
    }
  }

  private static String sha512(Content content, OutputStream copy) throws IOException {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-512");
      content.writeTo(new DigestOutputStream(copy, digest));
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this JVM has no SHA-512", e);
    }
  }
}
