package dev.reqtrace.tutorials.lessons;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Response;
import java.util.Map;

/** A login that is stored in a signed cookie. */
public final class Login {
  private Login() {}

  public static App app() {
    App app = App.flask();
    app.secretKey("only the server knows this");
    app.post(
        "/login",
        "login",
        ctx -> {
          ctx.session().put("user", ctx.form("user"));
          return "Welcome.";
        });
    app.get(
        "/me",
        "me",
        ctx -> {
          Object user = ctx.session().get("user");
          return user == null ? Response.of(401, "Who?") : Map.of("user", user);
        });
    app.post(
        "/logout",
        "logout",
        ctx -> {
          ctx.session().clear();
          return "Bye.";
        });
    return app;
  }
}
