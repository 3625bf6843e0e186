package dev.reqtrace.tutorials.exercises;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;
import dev.reqtrace.app.Response;

/** A crash should get a friendly 500. Other errors should keep their own status. */
public final class CatchAll {
  private CatchAll() {}

  public static App app() {
    App app = App.flask();
    app.errorHandler(Exception.class, "sorry", CatchAll::sorry);
    app.get("/", "home", ctx -> "home");
    app.get("/crash", "crash", ctx -> "n = " + Integer.parseInt("x"));
    return app;
  }

  static Object sorry(Ctx ctx, Exception error) {
    return Response.of(500, "Sorry, that was our fault.");
  }
}
