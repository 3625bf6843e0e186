package dev.reqtrace.tutorials.exercises;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;
import dev.reqtrace.app.Response;
import org.jspecify.annotations.Nullable;

/** A payment that fails must be rolled back. One that succeeds is committed. */
public final class Payments {
  private Payments() {}

  public static App app() {
    App app = App.flask();
    app.errorHandler(NumberFormatException.class, "badAmount", Payments::badAmount);
    app.teardownRequest("finish", Payments::finish);
    app.post("/pay", "pay", Payments::pay);
    return app;
  }

  static Object pay(Ctx ctx) {
    ctx.log("order marked as paid");
    return "charged " + Integer.parseInt(String.valueOf(ctx.form("amount")));
  }

  static Object badAmount(Ctx ctx, NumberFormatException error) {
    return Response.of(400, "That is not an amount.");
  }

  static void finish(Ctx ctx, @Nullable Throwable error) {
    ctx.log(error == null ? "commit" : "rollback");
  }
}
