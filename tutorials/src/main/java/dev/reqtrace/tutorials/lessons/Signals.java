package dev.reqtrace.tutorials.lessons;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Signal;

/** Signals: functions that see what the framework does, but cannot answer. */
public final class Signals {
  private Signals() {}

  public static App app() {
    App app = App.flask();
    app.beforeRequest("before", ctx -> null);
    app.afterRequest("after", (ctx, response) -> response);
    app.on(Signal.REQUEST_STARTED, "started", (ctx, nothing) -> {});
    app.on(Signal.REQUEST_FINISHED, "finished", (ctx, response) -> {});
    app.on(Signal.GOT_REQUEST_EXCEPTION, "alarm", (ctx, error) -> {});
    app.get("/", "home", ctx -> "fine");
    app.get("/crash", "crash", ctx -> Integer.parseInt("x"));
    return app;
  }
}
