package dev.reqtrace.tutorials.track;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Request;
import dev.reqtrace.app.Response;
import java.util.Arrays;

/** A login, and two routes that hand out false cookies for it. */
final class SessionApp {
  private static final String KEY = "only the server knows this";

  private SessionApp() {}

  static App app() throws Exception {
    String guessed = cookie("a wrong guess", "ann");
    String changed = mix(cookie(KEY, "ann"), cookie(KEY, "bob"));
    App app = withKey(KEY);
    app.get("/guessed", "guessed", ctx -> give(guessed));
    app.get("/changed", "changed", ctx -> give(changed));
    return app;
  }

  static App withKey(String key) {
    App app = App.flask();
    app.secretKey(key);
    app.get("/", "me", ctx -> "User: " + ctx.session().get("user"));
    app.post(
        "/login",
        "login",
        ctx -> {
          ctx.session().put("user", ctx.request().text());
          return "Welcome";
        });
    app.post(
        "/logout",
        "logout",
        ctx -> {
          ctx.session().remove("user");
          return "Bye";
        });
    return app;
  }

  /** The cookie that an app with this key gives to this user. */
  static String cookie(String key, String user) throws Exception {
    Request login = Request.of("POST", "/login").withBody("text/plain", user);
    Response response = withKey(key).handle(login);
    return requireNonNullElse(response.headers().get("Set-Cookie"), "a=b");
  }

  /** The first cookie, with one character from the second. */
  static String mix(String one, String other) {
    char[] mixed = one.toCharArray();
    int at = Math.max(0, Arrays.mismatch(mixed, other.toCharArray()));
    mixed[at] = other.charAt(at);
    return new String(mixed);
  }

  static Response give(String cookie) {
    return Response.of("Take this").header("Set-Cookie", cookie);
  }
}
