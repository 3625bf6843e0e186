package dev.reqtrace.tutorials.track;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Response;

/** Three processors around the rest of the request. */
final class OnionApp {
  private OnionApp() {}

  static App app() {
    App app = App.flask();
    app.processor("square", (ctx, next) -> "[" + next.run() + "]");
    app.processor(
        "rescue",
        (ctx, next) -> {
          try {
            return next.run();
          } catch (IllegalStateException e) {
            return "rescued";
          }
        });
    app.processor(
        "round",
        (ctx, next) -> {
          boolean closed = ctx.request().query().equals("closed");
          return closed ? "closed" : "(" + next.run() + ")";
        });
    app.beforeRequest("before", ctx -> null);
    app.afterRequest("after", (ctx, response) -> response);
    app.errorHandler(404, "lost", (ctx, e) -> Response.of(404, "Lost"));
    app.get("/", "home", ctx -> "Home");
    app.get(
        "/crash",
        "crash",
        ctx -> {
          throw new IllegalStateException();
        });
    return app;
  }
}
