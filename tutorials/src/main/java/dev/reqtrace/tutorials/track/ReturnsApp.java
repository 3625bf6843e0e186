package dev.reqtrace.tutorials.track;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Response;
import java.util.List;
import java.util.Map;

/** Handlers that return many kinds of value. */
final class ReturnsApp {
  private ReturnsApp() {}

  static App app() {
    App app = App.flask();
    app.get("/text", "text", ctx -> "Hello");
    app.get("/map", "map", ctx -> Map.of("name", "ann"));
    app.get("/list", "list", ctx -> List.of(1, 2));
    app.get("/old", "old", ctx -> Response.redirect("/text"));
    app.get("/null", "nothing", ctx -> null);
    app.get("/number", "number", ctx -> 42);
    app.post(
        "/notes",
        "add",
        ctx -> {
          ctx.status(201);
          ctx.header("X-Id", "7");
          return "Added";
        });
    return app;
  }
}
