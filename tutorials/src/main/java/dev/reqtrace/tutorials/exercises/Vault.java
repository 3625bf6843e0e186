package dev.reqtrace.tutorials.exercises;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;
import dev.reqtrace.app.Response;
import org.jspecify.annotations.Nullable;

/** Without a key, nobody should see the gold. */
public final class Vault {
  private Vault() {}

  public static App app() {
    App app = App.webpy();
    app.loadHook("checkKey", Vault::checkKey);
    app.get("/", "gold", ctx -> "the gold");
    return app;
  }

  static @Nullable Object checkKey(Ctx ctx) {
    if (ctx.query("key") == null) {
      return Response.of(401, "No key.");
    }
    return null;
  }
}
