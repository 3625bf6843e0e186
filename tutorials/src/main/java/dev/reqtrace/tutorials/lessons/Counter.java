package dev.reqtrace.tutorials.lessons;

import dev.reqtrace.app.App;
import dev.reqtrace.app.SessionStore;

/** A visit counter in a server-side session. */
public final class Counter {
  private Counter() {}

  public static App app() {
    App app = App.webpy();
    app.sessions(SessionStore.inMemory());
    app.get(
        "/",
        "count",
        ctx -> {
          int visits = ctx.session().get("visits") instanceof Integer n ? n : 0;
          ctx.session().put("visits", visits + 1);
          return "visit " + (visits + 1);
        });
    app.post(
        "/forget",
        "forget",
        ctx -> {
          ctx.session().kill();
          return "forgotten";
        });
    return app;
  }
}
