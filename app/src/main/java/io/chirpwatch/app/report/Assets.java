package io.chirpwatch.app.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.Base64;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/**
 * The report's page with all of its styles and scripts inside it. The scripts stay the modules that
 * the dashboard serves: an import map gives each a {@code data:} address.
 */
final class Assets {
  private static final String WEB = "/io/chirpwatch/app/web/";
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
  private static final String ENTRY = "report/report.js";
  private static final String IMPORT = " from \"";
  private static final String STYLE_IMPORT = "@import \"";

  private Assets() {}

  /** The page up to where its data go. */
  static String head() throws IOException {
    Map<String, String> modules = new TreeMap<>();
    gather(ENTRY, modules);
    StringJoiner imports = new StringJoiner(",\n", "{\"imports\": {\n", "\n}}");
    modules.forEach((name, code) -> imports.add("\"" + name + "\": \"" + address(code) + "\""));
    String styles =
        read(UPLOT + "dist/uPlot.min.css")
            + styles("shared/theme.css")
            + styles("report/report.css");
    String uPlot =
        "/*\n" + read(UPLOT + "LICENSE") + "*/\n" + read(UPLOT + "dist/uPlot.iife.min.js");
    return read(WEB + "report/report.html")
        .replace("<!-- styles -->", "<style>\n" + styles + "</style>")
        .replace(
            "<!-- scripts -->",
            "<script>\n"
                + uPlot
                + "</script>\n<script type=\"importmap\">"
                + imports
                + "</script>\n<script type=\"module\">import \""
                + ENTRY
                + "\";</script>");
  }

  /** Adds a module and all that it imports, by their paths: a data address has no folder. */
  private static void gather(String name, Map<String, String> modules) throws IOException {
    if (modules.putIfAbsent(name, "") != null) {
      return;
    }
    StringBuilder code = new StringBuilder();
    for (String line : read(WEB + name).lines().toList()) {
      int from = line.indexOf(IMPORT + ".");
      if (from >= 0 && line.endsWith(".js\";")) {
        String imported = quoted(name, line);
        gather(imported, modules);
        code.append(line, 0, from).append(IMPORT).append(imported).append("\";\n");
      } else {
        code.append(line).append('\n');
      }
    }
    modules.put(name, code.toString());
  }

  private static String styles(String name) throws IOException {
    StringBuilder sheet = new StringBuilder();
    for (String line : read(WEB + name).lines().toList()) {
      sheet.append(line.startsWith(STYLE_IMPORT) ? styles(quoted(name, line)) : line).append('\n');
    }
    return sheet.toString();
  }

  /** The file that a line of another names in quotes. */
  private static String quoted(String file, String line) {
    String relative = line.substring(line.indexOf('"') + 1, line.lastIndexOf('"'));
    return URI.create(file).resolve(relative).toString();
  }

  private static String address(String code) {
    return "data:text/javascript;base64,"
        + Base64.getEncoder().encodeToString(code.getBytes(UTF_8));
  }

  private static String read(String resource) throws IOException {
    try (InputStream in = Assets.class.getResourceAsStream(resource)) {
      if (in == null) {
        throw new FileNotFoundException(resource + " is missing from this build");
      }
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
