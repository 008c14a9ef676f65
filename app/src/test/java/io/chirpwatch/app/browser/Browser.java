package io.chirpwatch.app.browser;

import static org.junit.jupiter.api.Assumptions.abort;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.AddHasCdp;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;
import org.openqa.selenium.remote.HttpCommandExecutor;
import org.openqa.selenium.remote.RemoteExecuteMethod;
import org.openqa.selenium.remote.RemoteWebDriver;
import org.openqa.selenium.remote.http.HttpClient;

/**
 * Headless Chromium for tests. It and its driver come from the PATH, or from the system properties
 * {@code chirpwatch.chromium} and {@code chirpwatch.chromedriver}; nothing is downloaded.
 */
public final class Browser implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final ObjectMapper JSON = new ObjectMapper();

  private final ChromeDriverService service;
  private final RemoteWebDriver driver;
  private final List<String> errors = new ArrayList<>();
  private final List<String> requests = new ArrayList<>();

  private Browser(ChromeDriverService service, RemoteWebDriver driver) {
    this.service = service;
    this.driver = driver;
  }

  /** Starts one of 1280 by 900 pixels, in the light theme. Without one, skips the test. */
  public static Browser start() throws IOException {
    ChromeOptions options =
        options(program("chromium", "chromium-browser", "google-chrome", "chrome"));
    ChromeDriverService service =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(program("chromedriver"))
            .usingAnyFreePort()
            .withTimeout(PATIENCE)
            .withLogOutput(OutputStream.nullOutputStream())
            .build();
    service.start();
    try {
      HttpClient http = HttpClient.Factory.createDefault().createClient(service.getUrl());
      var commands =
          new HttpCommandExecutor(http, new AddHasCdp().getAdditionalCommands(), service.getUrl());
      Browser browser = new Browser(service, new RemoteWebDriver(commands, options));
      browser.size(1280, 900);
      browser.dark(false);
      return browser;
    } catch (RuntimeException e) {
      service.stop();
      throw e;
    }
  }

  private static ChromeOptions options(File chromium) {
    ChromeOptions options = new ChromeOptions().setBinary(chromium);
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--disable-dev-shm-usage",
        "--no-first-run",
        "--no-proxy-server",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--hide-scrollbars",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox"); // As root, Chromium does not start with one.
    }
    LoggingPreferences logs = new LoggingPreferences();
    logs.enable(LogType.BROWSER, Level.SEVERE);
    logs.enable(LogType.PERFORMANCE, Level.ALL);
    options.setCapability(ChromeOptions.LOGGING_PREFS, logs);
    return options;
  }

  private static File program(String... names) {
    String property = "chirpwatch." + names[0];
    if (System.getProperty(property) != null) {
      return new File(System.getProperty(property));
    }
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .flatMap(folder -> Stream.of(names).map(name -> new File(folder, name)))
        .filter(file -> file.isFile() && file.canExecute())
        .findFirst()
        .orElseGet(
            () ->
                abort(
                    "%s is not on the PATH; install it, or give -D%s=FILE"
                        .formatted(names[0], property)));
  }

  public RemoteWebDriver driver() {
    return driver;
  }

  public void open(URI page) {
    driver.get(page.toString());
  }

  /** Waits for the first element that matches. */
  public WebElement find(String selector) {
    List<WebElement> found = new ArrayList<>();
    until(selector, () -> found.addAll(all(selector)));
    return found.get(0);
  }

  /** Those that match now. */
  public List<WebElement> all(String selector) {
    return driver.findElements(By.cssSelector(selector));
  }

  /** Waits for a condition, asking again if the page replaces an element under it. */
  public void until(String what, BooleanSupplier condition) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!holds(condition)) {
      if (System.nanoTime() > deadline) {
        throw new AssertionError("waited in vain for " + what + "; the console has " + errors());
      }
      script("return new Promise(resolve => setTimeout(resolve, 50))");
    }
  }

  private static boolean holds(BooleanSupplier condition) {
    try {
      return condition.getAsBoolean();
    } catch (StaleElementReferenceException e) {
      return false;
    }
  }

  /** Runs a function's body in the page, and waits if it returns a promise. */
  public Object script(String body, Object... arguments) {
    return driver.executeScript(body, arguments);
  }

  /** Counts a canvas's pixels that are within a little of a CSS colour. */
  public long pixels(WebElement canvas, String color) {
    String count =
        """
        const [canvas, name] = arguments;
        const probe = document.body.appendChild(document.createElement("i"));
        probe.style.color = name;
        const rgb = getComputedStyle(probe).color.match(/\\d+/g).map(Number);
        probe.remove();
        const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return data.filter((_, i) => i % 4 === 0 && data[i + 3] > 80
            && rgb.every((part, k) => Math.abs(part - data[i + k]) < 24)).length;
        """;
    return (Long) script(count, canvas, color);
  }

  /** Sets the viewport, in CSS pixels. */
  public void size(int width, int height) {
    devTools(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    settle();
  }

  /** Sets the system's theme. */
  public void dark(boolean dark) {
    var scheme = Map.of("name", "prefers-color-scheme", "value", dark ? "dark" : "light");
    devTools("Emulation.setEmulatedMedia", Map.of("features", List.of(scheme)));
    settle();
  }

  /** Saves the whole page as a PNG. */
  public void screenshot(Path file) throws IOException {
    settle();
    Object clip =
        script(
            "const {scrollWidth: width, scrollHeight: height} = document.documentElement;"
                + "return {x: 0, y: 0, width, height, scale: 1}");
    Map<?, ?> shot =
        devTools("Page.captureScreenshot", Map.of("captureBeyondViewport", true, "clip", clip));
    Files.write(file, Base64.getDecoder().decode((String) shot.get("data")));
  }

  /** The console's errors so far: exceptions, refused content and failed requests among them. */
  public List<String> errors() {
    driver.manage().logs().get(LogType.BROWSER).forEach(entry -> errors.add(entry.getMessage()));
    return List.copyOf(errors);
  }

  /** The address of every request so far, but for {@code data:} ones, which go nowhere. */
  public List<String> requests() throws IOException {
    for (LogEntry entry : driver.manage().logs().get(LogType.PERFORMANCE)) {
      JsonNode event = JSON.readTree(entry.getMessage()).path("message");
      String url = event.at("/params/request/url").asText();
      if (event.path("method").asText().equals("Network.requestWillBeSent")
          && !url.startsWith("data:")) {
        requests.add(url);
      }
    }
    return List.copyOf(requests);
  }

  /** Lets plots follow a change: they redraw a frame after they hear of it. */
  private void settle() {
    script("for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame)");
  }

  private Map<?, ?> devTools(String command, Map<String, Object> parameters) {
    return new AddHasCdp()
        .getImplementation(driver.getCapabilities(), new RemoteExecuteMethod(driver))
        .executeCdpCommand(command, parameters);
  }

  @Override
  public void close() {
    try {
      driver.quit();
    } finally {
      service.stop();
    }
  }
}
