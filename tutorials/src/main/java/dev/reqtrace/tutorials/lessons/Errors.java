package dev.reqtrace.tutorials.lessons;

import dev.reqtrace.app.App;
import dev.reqtrace.app.HttpError;
import dev.reqtrace.app.Response;

/** Errors and the handlers that answer them. */
public final class Errors {
  private Errors() {}

  public static App app() {
    App app = App.flask();
    app.errorHandler(403, "denied", (ctx, e) -> Response.of(403, "No."));
    app.errorHandler(
        IllegalArgumentException.class, "badInput", (ctx, e) -> Response.of(400, "Bad input."));
    app.errorHandler(500, "sorry", (ctx, e) -> Response.of(500, "Sorry."));
    app.teardownRequest("close", (ctx, error) -> {});

    app.get(
        "/admin",
        "admin",
        ctx -> {
          throw new HttpError(403);
        });
    app.get(
        "/share/<n>",
        "share",
        ctx -> {
          int people = Integer.parseInt(ctx.args().get("n", String.class));
          return 12 / people + " each";
        });
    return app;
  }
}
