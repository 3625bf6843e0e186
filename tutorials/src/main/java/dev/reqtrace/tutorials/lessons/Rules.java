package dev.reqtrace.tutorials.lessons;

import dev.reqtrace.app.App;

/** Flask's rules and converters. */
public final class Rules {
  private Rules() {}

  public static App app() {
    App app = App.flask();
    app.get("/users/<name>", "byName", ctx -> "a name");
    app.get("/users/<int:id>", "byId", ctx -> "a number");
    app.get("/users/me", "me", ctx -> "you");
    app.post("/orders", "order", ctx -> "ordered");
    app.get("/docs/", "docs", ctx -> "the docs");
    return app;
  }
}
