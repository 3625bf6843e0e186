package dev.reqtrace.tutorials.lessons;

import dev.reqtrace.app.App;

/** What runs once at set-up, and what runs for each request. */
public final class Setup {
  private Setup() {}

  public static App app() {
    App app = App.flask();
    app.config().set("GREETING", "Good day");
    app.beforeFirstRequest("warmUp", ctx -> ctx.log("loading"));
    app.beforeRequest("checkIn", ctx -> null);
    app.get("/", "greet", ctx -> app.config().get("GREETING", "Hi"));
    app.get(
        "/grow",
        "grow",
        ctx -> {
          app.get("/extra", "extra", later -> "new");
          return "added";
        });
    return app;
  }
}
