package io.chirpwatch.app.dashboard;

import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides who may read the dashboard. */
final class Guard {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self';"
          + " img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

  /** Names that no stranger's DNS can point here: localhost, and literal addresses. */
  private static final Pattern LOCAL_HOST =
      Pattern.compile(
          "(([\\w.-]+\\.)?localhost\\.?|\\d{1,3}(\\.\\d{1,3}){3}|\\[[0-9a-f:.]+])(:\\d+)?",
          Pattern.CASE_INSENSITIVE);

  private static final String BEARER = "Bearer ";
  private static final Duration SESSION = Duration.ofDays(30);
  private static final int MAX_FORM_BYTES = 4096;

  private final @Nullable Token token;

  /** Reading a form takes a thread, and anyone may send one slowly. */
  private final Semaphore forms = new Semaphore(16);

  Guard(@Nullable Token token) {
    this.token = token;
  }

  /** Sets what every answer carries. */
  static void protect(Context context) {
    context.header("Content-Security-Policy", POLICY);
    context.header("X-Content-Type-Options", "nosniff");
    context.header("Referrer-Policy", "no-referrer");
    context.header("Cross-Origin-Resource-Policy", "same-origin");
    context.header("Cache-Control", "no-store");
  }

  /** A route for programs, which are refused without the token. */
  Handler data(Handler handler) {
    return context -> {
      if (!admits(context)) {
        throw new Refusal(
            HttpStatus.UNAUTHORIZED, "send the token, as 'Authorization: Bearer TOKEN'");
      }
      handler.handle(context);
    };
  }

  /** A route for people, who are asked for it. */
  Handler page(Handler handler) {
    return context -> {
      if (admits(context)) {
        handler.handle(context);
      } else {
        Pages.signIn(context, /* again= */ false);
      }
    };
  }

  private boolean admits(Context context) {
    if (token == null) {
      checkHost(context.header("Host"));
      return true;
    }
    String authorization = Objects.requireNonNullElse(context.header("Authorization"), "");
    String session = context.cookie(cookieName(token));
    if ((authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())
            && token.is(authorization.substring(BEARER.length()).strip()))
        || (session != null && token.isSession(session))) {
      return true;
    }
    challenge(context);
    return false;
  }

  private static void challenge(Context context) {
    context.header("WWW-Authenticate", "Bearer realm=\"chirpwatch\"");
  }

  /** A web page can reach loopback under a name of its own, by DNS rebinding. */
  private static void checkHost(@Nullable String host) {
    if (host != null && !LOCAL_HOST.matcher(host).matches()) {
      throw new Refusal(
          HttpStatus.FORBIDDEN,
          "without a token, this server answers only as localhost or by its address");
    }
  }

  /** Cookies know no ports, so two dashboards on one host need two names. */
  private static String cookieName(Token token) {
    return "chirpwatch-" + token.session().substring(0, 6);
  }

  /** Takes the sign-in form, which is posted to the view that the browser wants. */
  void signIn(Context context) throws IOException {
    if (token == null) {
      context.header("Allow", "GET, HEAD");
      throw new Refusal(HttpStatus.METHOD_NOT_ALLOWED, "use GET");
    }
    String given = new Query(readForm(context), List.of("token")).optional("token");
    if (given == null || !token.is(given.strip())) {
      challenge(context);
      Pages.signIn(context, /* again= */ true);
      return;
    }
    // Lax, so that a link from elsewhere opens; nothing here changes anything.
    String cookie =
        "%s=%s; Path=/; Max-Age=%s; HttpOnly; SameSite=Lax"
            .formatted(cookieName(token), token.session(), SESSION.toSeconds());
    boolean tls = "https".equalsIgnoreCase(context.header("X-Forwarded-Proto"));
    context.header("Set-Cookie", tls ? cookie + "; Secure" : cookie);
    String query = context.queryString();
    // To a browser, a path that starts with two slashes names another host.
    String path = context.path().replaceFirst("^[/\\\\]+", "/");
    context.header("Location", query == null ? path : path + "?" + query);
    context.status(HttpStatus.SEE_OTHER);
  }

  private String readForm(Context context) throws IOException {
    if (!forms.tryAcquire()) {
      throw new Refusal(HttpStatus.TOO_MANY_REQUESTS, "too many are signing in; try again");
    }
    try {
      byte[] form = context.req().getInputStream().readNBytes(MAX_FORM_BYTES);
      return new String(form, StandardCharsets.UTF_8);
    } finally {
      forms.release();
    }
  }
}
