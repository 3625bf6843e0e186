package dev.reqtrace.tutorials.track;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Request;
import dev.reqtrace.app.Response;
import org.jspecify.annotations.Nullable;

/** Three hooks before the handler, and two after it. */
final class HooksApp {
  private HooksApp() {}

  static App app() {
    App app = App.flask();
    app.beforeRequest("first", ctx -> null);
    app.beforeRequest("gate", ctx -> gate(ctx.request()));
    app.beforeRequest("last", ctx -> null);
    app.afterRequest("stamp", (ctx, response) -> stamp(response));
    app.afterRequest("loud", (ctx, response) -> loud(response));
    app.get("/", "home", ctx -> "Home");
    app.get("/admin", "admin", ctx -> "Secrets");
    return app;
  }

  static @Nullable String gate(Request request) {
    return request.path().equals("/admin") ? "Keep out" : null;
  }

  static Response stamp(Response response) {
    return response.header("X-Stamp", "checked");
  }

  /** Gives a new response in place of the old one. */
  static Response loud(Response old) {
    return old.status() == 200 ? Response.of(old.text() + "!") : old;
  }
}
