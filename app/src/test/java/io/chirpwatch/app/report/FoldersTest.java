package io.chirpwatch.app.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FoldersTest {
  @Test
  void onlyWhatLiesAboveTheNamedInputsGoes() {
    Stream<String> inputs = Stream.of("/home/a (b)/roof.wav", "/home/fleet", "ta/x.wav", "-", "/y");
    Folders folders = new Folders(inputs.map(Path::of).toList());

    assertThat(folders.removeFrom("/home/a (b)/roof.wav: no /home/a (b)/roof.sigmf-meta"))
        .isEqualTo("roof.wav: no roof.sigmf-meta");
    assertThat(folders.removeFrom("/home/fleet/north/1.wav")).isEqualTo("fleet/north/1.wav");
    assertThat(folders.removeFrom("ta/x.wav: data/x at 2 MS/s"))
        .isEqualTo("x.wav: data/x at 2 MS/s");
    assertThat(new Folders(List.of()).removeFrom("/a/b")).isEqualTo("/a/b");
  }

  @Test
  void soDoesWhereALinkLeads(@TempDir Path scratch) throws Exception {
    Path file = Files.createFile(Files.createDirectory(scratch.resolve("private")).resolve("a"));
    Path link = Files.createSymbolicLink(scratch.resolve("b"), file);

    assertThat(new Folders(List.of(link)).removeFrom(link + ": failed (" + file.toRealPath() + ")"))
        .isEqualTo("b: failed (a)");
  }
}
