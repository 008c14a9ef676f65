package io.chirpwatch.radio.capture;

import static io.chirpwatch.radio.capture.Opened.RATE;
import static io.chirpwatch.radio.capture.Opened.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Folders, archives and the files that metadata names. */
class BatchTest {
  @TempDir Path folder;

  @Test
  void aFolderGivesEachCaptureOnceAndSaysWhatItLeft() throws IOException {
    write("a.cu8", "1234");
    write("below/a.CS8", "1234");
    write("a-2.cu8", "1234");
    write("pair.sigmf-meta", meta(""));
    write("pair.sigmf-data", "1234");
    write("named.sigmf-meta", meta("samples.bin"));
    write("samples.bin", "1234");
    write("empty.cf32", "");
    write("notes.txt", "mine");
    write("._a.cu8", "attributes");

    Batch batch = Batch.open(List.of(folder, folder.resolve("./a.cu8")), RATE);

    assertThat(batch.captures())
        .extracting(Capture::name)
        .containsExactly("a-2", "a", "a-3", "named", "pair");
    assertThat(batch.refusals()).singleElement().asString().contains("empty.cf32", "no samples");
    assertThat(batch.skipped()).containsExactly(CapturePath.of(folder.resolve("notes.txt")));
  }

  @Test
  void whatThisUserMayNotListOrLookAtIsRefused() throws IOException {
    write("a.cu8", "1234");
    write("unlisted/b.cu8", "1234");
    write("unseen/c.cu8", "1234");

    Batch batch = Batch.of(List.of(guarded(CapturePath.of(folder))), RATE);

    assertThat(batch.captures()).extracting(Capture::name).containsExactly("a");
    assertThat(batch.refusals())
        .satisfiesExactly(
            refusal -> assertThat(refusal).hasMessageContaining("unlisted: permission denied"),
            refusal -> assertThat(refusal).hasMessageContaining("unseen: permission denied"));
  }

  /** Denies by name, since no file's permissions bind the root user, who runs CI. */
  private static CapturePath guarded(CapturePath path) {
    InvocationHandler guard =
        (proxy, method, arguments) ->
            switch (method.getName() + " " + path.name()) {
              case "kind unseen" -> CapturePath.Kind.FORBIDDEN;
              case "list unlisted" -> throw new AccessDeniedException(path.toString());
              default ->
                  method.getName().equals("list")
                      ? path.list().stream().map(BatchTest::guarded).toList()
                      : method.invoke(path, arguments);
            };
    return (CapturePath)
        Proxy.newProxyInstance(
            CapturePath.class.getClassLoader(), new Class<?>[] {CapturePath.class}, guard);
  }

  @Test
  void aDatasetIsReadThroughItsMetadataWhicheverIsNamed() throws IOException {
    Path data = write("roof.cf32", "1234");
    write("roof.sigmf-meta", meta("roof.cf32"));

    assertThat(Captures.open(data, RATE).format()).isEqualTo(SampleFormat.CU8);
  }

  @Test
  void aCollectionGivesItsRecordings() throws IOException {
    for (String name : List.of("x", "y", "z")) {
      write(name + ".sigmf-meta", meta(""));
      write(name + ".sigmf-data", "1234");
    }
    Path collection =
        write(
            "all.sigmf-collection",
            "{\"collection\": {\"core:streams\": [{\"name\": \"z\"}, [\"x\", \"hash\"]]}}");

    assertThat(Batch.open(List.of(collection), RATE).captures())
        .extracting(Capture::name)
        .containsExactly("z", "x");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"../other.bin", "..\\\\other.bin", "x/../../other.bin", "ABSOLUTE", "link"})
  void aDatasetStaysInItsFolder(String dataset) throws IOException {
    Path other = write("other.bin", "1234");
    Path meta = write("in/a.sigmf-meta", meta(dataset.replace("ABSOLUTE", other.toString())));
    Files.createSymbolicLink(meta.resolveSibling("link"), other);

    assertRefused(meta, RATE, "core:dataset", "outside its folder");
  }

  @Test
  void anArchiveGivesItsSoundRecordingsAndFollowsNoLink() throws IOException {
    Path other = write("other.bin", "1234");
    Path archive = folder.resolve("all.sigmf");
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(Files.newOutputStream(archive))) {
      add(tar, "a/one.sigmf-meta", meta(""));
      add(tar, "a/one.sigmf-data", "12");
      add(tar, "a/._one.sigmf-meta", "attributes");
      add(tar, "b/two.sigmf-meta", meta("two.bin"));
      add(tar, "b/two.bin", "3456");
      add(tar, "up.sigmf-meta", meta("../other.bin"));
      add(tar, "link.sigmf-meta", meta(""));
      TarArchiveEntry link = new TarArchiveEntry("link.sigmf-data", TarConstants.LF_SYMLINK);
      link.setLinkName(other.toString());
      tar.putArchiveEntry(link);
      tar.closeArchiveEntry();
    }

    Batch batch = Batch.open(List.of(folder.resolve("all")), RATE);

    assertThat(batch.captures()).extracting(Capture::name).containsExactly("one", "two");
    assertThat(Opened.bytes(batch.captures().get(1))).asString().isEqualTo("3456");
    assertThat(batch.refusals())
        .extracting(Throwable::getMessage)
        .satisfiesExactly(
            up -> assertThat(up).contains("up.sigmf-meta", "outside"),
            linked -> assertThat(linked).contains("link.sigmf-data", "missing"));
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("other.bin", "all.sigmf");
  }

  @Test
  void anArchiveThatIsCutShortIsReadAsFarAsItGoes() throws IOException {
    Path archive = folder.resolve("cut.sigmf");
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(Files.newOutputStream(archive))) {
      add(tar, "a.sigmf-meta", meta(""));
      add(tar, "a.sigmf-data", "12".repeat(5000));
    }
    Files.write(archive, Arrays.copyOf(Files.readAllBytes(archive), 3 * 512 + 100));

    Capture capture = Captures.open(archive, RATE);

    assertThat(capture.sampleCount()).isEqualTo(50);
    assertThat(capture.warnings()).singleElement().asString().contains("cut short");
  }

  private static String meta(String dataset) {
    return "{\"global\": {\"core:datatype\": \"cu8\", \"core:dataset\": \"" + dataset + "\"}}";
  }

  private static void add(TarArchiveOutputStream tar, String name, String text) throws IOException {
    TarArchiveEntry entry = new TarArchiveEntry(name);
    entry.setSize(text.length());
    tar.putArchiveEntry(entry);
    tar.write(text.getBytes(UTF_8));
    tar.closeArchiveEntry();
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }
}
