package dev.reqtrace.tutorials.track;

import dev.reqtrace.app.App;
import dev.reqtrace.app.HttpError;
import dev.reqtrace.app.Request;
import dev.reqtrace.app.Response;
import org.jspecify.annotations.Nullable;

/** Functions that throw, and handlers for some of the errors. */
final class ErrorsApp {
  private ErrorsApp() {}

  static App app() {
    App app = App.flask();
    app.errorHandler(404, "lost", (ctx, e) -> Response.of(404, "Lost"));
    app.errorHandler(IllegalArgumentException.class, "bad", (ctx, e) -> Response.of(400, "Bad"));
    app.errorHandler(
        NumberFormatException.class, "noNumber", (ctx, e) -> Response.of(422, "No number"));
    app.beforeRequest("gate", ctx -> gate(ctx.request()));
    app.afterRequest("stamp", (ctx, r) -> stamp(ctx.request(), r));
    app.get("/gone", "gone", ctx -> fail(new HttpError(404)));
    app.get("/closed", "closed", ctx -> fail(new HttpError(403)));
    app.get("/parse", "parse", ctx -> Integer.parseInt("ten"));
    app.get("/child", "child", ctx -> fail(new TooLong()));
    app.get("/crash", "crash", ctx -> fail(new IllegalStateException()));
    app.get("/late", "late", ctx -> "Fine so far");
    return app;
  }

  static final class TooLong extends IllegalArgumentException {
    private static final long serialVersionUID = 1;
  }

  static Object fail(RuntimeException error) {
    throw error;
  }

  static @Nullable Object gate(Request request) {
    return request.query().equals("bad") ? fail(new TooLong()) : null;
  }

  static Response stamp(Request request, Response response) {
    if (request.path().equals("/late") && response.status() == 200) {
      fail(new IllegalStateException());
    }
    return response.header("X-Stamp", "checked");
  }
}
