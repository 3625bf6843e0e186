package dev.reqtrace.tutorials.lessons;

import dev.reqtrace.app.App;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Overlapping requests, and a leak. */
public final class Threads {
  private Threads() {}

  public static App app() {
    App app = App.flask();
    Map<String, Object> shared = new ConcurrentHashMap<>();

    app.beforeRequest(
        "remember",
        ctx -> {
          String name = String.valueOf(ctx.query("name"));
          ctx.g().put("name", name);
          shared.put("name", name);
          ctx.log("on " + Thread.currentThread().getName());
          return null;
        });
    app.get(
        "/greet",
        "greet",
        ctx -> List.of(ctx.g().get("name", String.class), String.valueOf(shared.get("name"))));
    app.get(
        "/leak",
        "leak",
        ctx -> {
          app.pushContext().g().put("card", "4111"); // Never closed.
          return "oops";
        });
    return app;
  }
}
