package dev.reqtrace.tutorials.track;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Response;

/** Three paths. One of them has two methods. */
final class RoutesApp {
  private RoutesApp() {}

  static App app() {
    App app = App.flask();
    app.get("/", "home", ctx -> Response.of("Home"));
    app.get("/notes", "list", ctx -> Response.of("No notes"));
    app.post("/notes", "add", ctx -> Response.of(201, "Added"));
    app.post("/logout", "logout", ctx -> Response.of("Bye"));
    return app;
  }
}
