package dev.reqtrace.tutorials.track;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Request;
import dev.reqtrace.app.Response;
import org.jspecify.annotations.Nullable;

/** Two things that must be closed, whatever happens. */
final class TeardownApp {
  private TeardownApp() {}

  static App app() {
    App app = App.flask();
    app.teardownRequest("closeDb", (ctx, e) -> close(ctx.request(), e));
    app.teardownRequest("closeFile", (ctx, e) -> {});
    app.beforeRequest("gate", ctx -> gate(ctx.request()));
    app.afterRequest("stamp", (ctx, r) -> stamp(ctx.request(), r));
    app.get("/", "home", ctx -> "Home");
    app.get("/crash", "crash", ctx -> Integer.parseInt("ten"));
    return app;
  }

  static void close(Request request, @Nullable Throwable error) {
    request.log(error == null ? "commit" : "roll back");
  }

  static @Nullable String gate(Request request) {
    return request.query().equals("early") ? "Keep out" : null;
  }

  static Response stamp(Request request, Response response) {
    if (request.query().equals("late")) {
      throw new IllegalStateException();
    }
    return response;
  }
}
