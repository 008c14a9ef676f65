package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ErrorLinesTest {
  @TempDir Path folder;

  /** Holds a port without listening, so that nothing else can answer there. */
  private final Socket deaf = new Socket();

  private String nobody;

  @BeforeEach
  void prepare() throws IOException {
    deaf.bind(new InetSocketAddress("127.0.0.1", 0));
    nobody = "127.0.0.1:" + deaf.getLocalPort();
    for (String name : List.of("a.bin", "a.cu8")) {
      Files.write(folder.resolve(name), new byte[64]);
    }
    Files.createFile(folder.resolve("empty"));
  }

  @AfterEach
  void releasePort() throws IOException {
    deaf.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sensor DIR/absent.cu8 KAFKA                     | no such file       | check the path
          sensor DIR/a.bin --rate 1M KAFKA                | format is unknown  | --format
          sensor DIR/a.cu8 KAFKA                          | rate is unknown    | --rate
          replay DIR/absent.cu8 --out DIR/out             | no such file       | check the path
          replay DIR/a.bin --rate 1M --out DIR/out        | format is unknown  | --format
          replay DIR/a.cu8 --out DIR/out                  | rate is unknown    | --rate
          sensor DIR/a.cu8 --rate fast KAFKA              | is not a frequency | 868.1M
          sensor DIR/a.cu8 --rate 2 KAFKA                 | 2 Hz               | --rate 2M
          sensor DIR/a.cu8 --format mp3 KAFKA             | mp3                | cu8, cs8
          sensor DIR/a.cu8 --rate 1M --block-size 0 KAFKA | --block-size is 0  | 1 to
          sensor DIR/a.cu8 --rate 1M --id= KAFKA          | name               | --id
          sensor - --id x --format cu8 KAFKA              | sample rate        | --rate
          sensor - --format cu8 --rate 1M KAFKA           | no name            | --id
          sensor sdr://NOBODY KAFKA                       | sdr sources        | rtl_tcp://
          sensor rtl_tcp://NOBODY KAFKA                   | where it is tuned  | --center
          sensor rtl_tcp://NOBODY --center 868M KAFKA     | no name            | --id
          sensor rtl_tcp://NOBODY --center 5G KAFKA       | cannot tune        | --center
          sensor rtl_tcp://NOBODY/x --center 868M KAFKA   | is not             | HOST:PORT
          sensor rtl_tcp://NOBODY --gain loud KAFKA       | loud               | auto
          sensor rtl_tcp://NOBODY --center 868M --format cs16 KAFKA | cu8 only | --format
          sensor rtl_tcp://NOBODY --center 868M --ppm 5000 KAFKA    | --ppm is | -1000 to 1000
          sensor rtl_tcp://NOBODY --center 868M --id x --buffer 0 KAFKA | --buffer is 0 | 1 to
          sensor DIR/a.cu8 --rate 1M --gain 20 KAFKA      | --gain             | rtl_tcp://
          tail packets KAFKA                              | packets            | frames, alerts
          tail frames --idle-exit -1 KAFKA                | --idle-exit        | 0 or more
          tail frames --kafka 9092                        | HOST:PORT          | localhost:9092
          serve --data DIR/d --port 0 --region MARS KAFKA | MARS               | EU868
          serve --data DIR/d --port 70000 KAFKA           | --port is 70000    | 65535
          serve --data DIR/d --kafka-port 0 KAFKA         | --kafka-port       | only one
          serve --data DIR/a.bin --port 0 KAFKA           | a.bin              | --data
          serve --data DIR/d --port 0 --keep 1 KAFKA      | --keep is 1        | 16 MiB
          serve --data DIR/d --kafka-properties DIR/empty | outside broker     | --kafka
          tail frames --kafka-properties DIR/absent KAFKA | absent             | no such file
          tail frames --kafka-properties DIR/a.bin KAFKA  | a.bin, line 1      | KEY=VALUE
          sensr                                           | unknown command    | sensor
          demo --loud                                     | --loud             | --help
          """)
  void wrongUsageNamesTheCauseAndTheFix(String command, String cause, String fix) {
    run(command).failedInOneLine(2, cause, fix);
  }

  @Test
  @Tag("slow")
  void aBrokerThatDoesNotAnswerIsNamed() {
    // Side by side, because each waits for the broker before it gives up.
    List<CompletableFuture<Run>> runs =
        List.of("sensor DIR/a.cu8 --rate 1M", "tail frames", "serve --data DIR/d --port 0").stream()
            .map(
                command ->
                    CompletableFuture.supplyAsync(
                        () -> run(command + " KAFKA"), task -> new Thread(task).start()))
            .toList();

    runs.forEach(run -> run.join().failedInOneLine(1, "no Kafka broker answers at " + nobody));
  }

  @Test
  void aNameWithControlCharactersStaysOneLineOfText() {
    Run run = Run.of("sensor", folder.resolve("a\n\033[2J.cu8"), "--kafka", nobody);

    run.failedInOneLine(2, "[2J.cu8");
    assertThat(run.err().strip()).doesNotContainPattern("\\p{Cntrl}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"demo", "serve", "sensor", "tail", "replay"})
  void helpIsNoError(String command) {
    assertThat(Run.of("--help").succeeded().out()).contains(command);
    assertThat(Run.of(command, "--help").succeeded().out()).contains("chirpwatch " + command);
  }

  private Run run(String command) {
    return Run.of(
        Arrays.stream(command.replace("KAFKA", "--kafka NOBODY").split(" "))
            .map(word -> word.replace("NOBODY", nobody).replace("DIR", folder.toString()))
            .toArray());
  }
}
