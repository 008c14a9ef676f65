package io.chirpwatch.app.dashboard;

import io.javalin.http.ContentType;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The dashboard's page and its files, from the class path. */
final class Pages {
  static final String FILES = "/static/";

  private static final String WEB = "/io/chirpwatch/app/web/";
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

  /** No part of it can be {@code ..}, or be encoded. */
  private static final Pattern FILE =
      Pattern.compile("(uplot/)?((?:[\\w-]+/){0,4}[\\w-][\\w.-]*\\.(js|css|svg|png))");

  private Pages() {}

  /** The routes at which the page is served. It finds its view from the address. */
  static List<String> views() {
    List<String> views = new ArrayList<>(List.of("/"));
    for (String view : List.of("/sensor", "/alert", "/frame", "/device")) {
      views.addAll(List.of(view, view + "s", view + "/*", view + "s/*"));
    }
    return views;
  }

  static void page(Context context) throws IOException {
    send(context, WEB + "index.html", "html");
  }

  /** Asks for the token, at the address that the browser wants. */
  static void signIn(Context context, boolean again) throws IOException {
    String page = new String(read("sign-in.html"), StandardCharsets.UTF_8);
    context.status(HttpStatus.UNAUTHORIZED).contentType("text/html; charset=utf-8");
    context.result(again ? page.replace(" hidden>", ">") : page);
  }

  static void file(Context context) throws IOException {
    Matcher file = FILE.matcher(context.path());
    if (!context.path().startsWith(FILES)
        || !file.region(FILES.length(), context.path().length()).matches()) {
      throw noSuchFile();
    }
    send(context, (file.group(1) == null ? WEB : UPLOT) + file.group(2), file.group(3));
  }

  private static void send(Context context, String resource, String extension) throws IOException {
    byte[] bytes = read(resource);
    // Javalin answers 304 to a browser that has this tag.
    context.header("ETag", "\"%x-%x\"".formatted(bytes.length, Arrays.hashCode(bytes)));
    context.header("Cache-Control", "no-cache");
    String type = ContentType.mimeTypeByExtension(extension);
    context.contentType(extension.equals("png") ? String.valueOf(type) : type + "; charset=utf-8");
    context.result(bytes);
  }

  private static byte[] read(String resource) throws IOException {
    try (InputStream in = Pages.class.getResourceAsStream(resource)) {
      if (in == null) {
        throw noSuchFile();
      }
      return in.readAllBytes();
    }
  }

  private static Refusal noSuchFile() {
    return new Refusal(HttpStatus.NOT_FOUND, "no such file");
  }
}
