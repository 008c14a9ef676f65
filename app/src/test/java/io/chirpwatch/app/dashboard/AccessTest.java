package io.chirpwatch.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.jobs.Setup;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** Who may read a dashboard. Nothing here listens beyond loopback. */
class AccessTest {
  private static final String TOKEN = "a+b&c=0123456789%";
  private static final List<String> DATA =
      List.of("/api/status", "/api/frames", "/api/frames.csv", "/api/alert?id=x", "/metrics");

  @TempDir Path scratch;

  private static Endpoint endpoint(String... args) {
    EndpointMixin options = new EndpointMixin(0);
    new CommandLine(options).parseArgs(args);
    return options.endpoint();
  }

  private String file(String text) throws Exception {
    return Files.writeString(scratch.resolve("token"), text).toString();
  }

  private static Dashboard serve(Endpoint endpoint) throws Exception {
    return new Dashboard(endpoint, new Feed(() -> new Store(Setup.defaults()), change -> {}), null);
  }

  @Test
  void anotherAddressIsRefusedWithoutAGoodToken() throws Exception {
    assertThatThrownBy(() -> endpoint("--bind", "0.0.0.0"))
        .isInstanceOf(CommandException.class)
        .hasMessageContainingAll("0.0.0.0", "--token-file", "CHIRPWATCH_TOKEN");
    for (String bad : List.of("", "s3cret", "s3cret with spaces in it", "s3cret-0123456789\nx")) {
      assertThatThrownBy(() -> endpoint("--token-file", file(bad)))
          .hasMessageContaining("16 to 512")
          .hasMessageNotContaining("s3cret");
    }
    assertThatThrownBy(() -> endpoint("--token-file", scratch + "/none"))
        .hasMessageContaining("no such file");
  }

  @Test
  void aTokenFileMayComeFromAnyEditor() throws Exception {
    Path file = Files.writeString(scratch.resolve("t"), TOKEN + "\r\n", StandardCharsets.UTF_16);

    assertThat(endpoint("--token-file", file.toString()).token().is(TOKEN)).isTrue();
  }

  @Test
  void programsSendTheToken() throws Exception {
    try (Dashboard dashboard = serve(endpoint("--token-file", file(TOKEN + "\n")))) {
      Site site = new Site(dashboard.address());

      for (String path : DATA) {
        assertThat(site.get(path).statusCode()).as(path).isEqualTo(401);
        assertThat(site.send("HEAD", path, "").statusCode()).as(path).isEqualTo(401);
        assertThat(site.get(path, "Authorization", "Bearer " + TOKEN + "x").statusCode())
            .isEqualTo(401);
        assertThat(site.get(path, "Authorization", "bearer " + TOKEN).statusCode()).isIn(200, 404);
      }
      assertThat(site.get("/metrics").headers().firstValue("WWW-Authenticate")).isPresent();
      assertThat(site.get("/healthz").statusCode()).isEqualTo(200);
    }
  }

  @Test
  void aBrowserSignsInWhereItWanted() throws Exception {
    try (Dashboard dashboard = serve(endpoint("--token-file", file(TOKEN)))) {
      Site site = new Site(dashboard.address());
      String view = "/sensor?name=a%2Fb";

      assertThat(site.get(view).statusCode()).isEqualTo(401);
      assertThat(site.get(view).body()).contains("type=\"password\"", "role=\"alert\" hidden>");
      HttpResponse<String> wrong = site.send("POST", view, "token=wrong");
      assertThat(wrong.body()).contains("role=\"alert\">");
      assertThat(wrong.headers().firstValue("Set-Cookie")).isEmpty();

      HttpResponse<String> right = site.send("POST", view, "token=" + Site.encode(TOKEN));

      assertThat(right.statusCode()).isEqualTo(303);
      assertThat(right.headers().firstValue("Location")).hasValue(view);
      String cookie = right.headers().firstValue("Set-Cookie").orElseThrow();
      assertThat(cookie).contains("HttpOnly", "SameSite=Lax").doesNotContain("0123456789");
      String pair = cookie.substring(0, cookie.indexOf(';'));
      assertThat(site.get("/api/status", "Cookie", pair).statusCode()).isEqualTo(200);
      assertThat(site.get("/api/status", "Cookie", pair + "0").statusCode()).isEqualTo(401);
    }
  }

  @Test
  void withoutATokenOnlyLocalNamesAreAnswered() throws Exception {
    try (Dashboard dashboard = serve(Endpoint.loopback(0))) {
      Site site = new Site(dashboard.address());

      for (String host : List.of("localhost:9", "127.0.0.1", "[::1]:8080", "a.LOCALHOST")) {
        assertThat(site.raw("/api/status", host)).startsWith("HTTP/1.1 200");
      }
      for (String host : List.of("example.test", "localhost.example.test", "127.0.0.1.test:80")) {
        assertThat(site.raw("/api/status", host)).startsWith("HTTP/1.1 403");
        assertThat(site.raw("/healthz", host)).startsWith("HTTP/1.1 200");
      }
    }
  }

  @Test
  void onlyThePagesOwnFilesAreServed() throws Exception {
    try (Dashboard dashboard = serve(Endpoint.loopback(0))) {
      Site site = new Site(dashboard.address());

      HttpResponse<String> script = site.get("/static/uplot/uPlot.iife.min.js");

      assertThat(script.body()).contains("uPlot");
      assertThat(script.headers().firstValue("Content-Type").orElseThrow())
          .startsWith("text/javascript");
      assertThat(script.headers().firstValue("Content-Security-Policy").orElseThrow())
          .startsWith("default-src 'none'")
          .doesNotContain("unsafe", "http");
      String tag = script.headers().firstValue("ETag").orElseThrow();
      assertThat(site.get(script.uri().getPath(), "If-None-Match", tag).statusCode())
          .isEqualTo(304);
      for (String path :
          List.of("uplot/../dist/uPlot.min.css", "uplot/%2e%2e/dist/uPlot.min.css")) {
        assertThat(site.raw("/static/" + path, "localhost")).startsWith("HTTP/1.1 40");
      }
    }
  }

  @Test
  void aTakenPortIsNamed() throws Exception {
    try (Dashboard first = serve(Endpoint.loopback(0))) {
      int port = first.address().getPort();

      assertThatThrownBy(() -> serve(Endpoint.loopback(port)))
          .isInstanceOf(CommandException.class)
          .hasMessageContainingAll("port " + port, "--port");
    }
  }
}
