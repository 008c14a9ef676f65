package io.chirpwatch.app.replay;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.chirpwatch.app.Main;
import io.chirpwatch.app.cli.Logs;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One run of the command, as a user sees it. */
record Replay(int status, String out, String err, Path folder) {
  static final ObjectMapper JSON = new ObjectMapper();

  static Replay into(Path folder, Object... arguments) {
    List<String> args = new ArrayList<>(List.of("replay", "--out", folder.toString()));
    for (Object argument : arguments) {
      args.add(argument.toString());
    }
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), args.toArray(String[]::new));
    Logs.off();
    return new Replay(status, out.toString(), err.toString(), folder);
  }

  List<JsonNode> records(String kind) throws IOException {
    List<JsonNode> records = new ArrayList<>();
    for (String line : Files.readAllLines(folder.resolve(kind + ".jsonl"))) {
      records.add(JSON.readTree(line));
    }
    return records;
  }
}
