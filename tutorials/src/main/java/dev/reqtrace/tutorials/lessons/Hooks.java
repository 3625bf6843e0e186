package dev.reqtrace.tutorials.lessons;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;
import dev.reqtrace.app.Response;
import org.jspecify.annotations.Nullable;

/** Before and after hooks, and answering early. */
public final class Hooks {
  private Hooks() {}

  public static App app() {
    App app = App.flask();
    app.beforeRequest("checkKey", Hooks::checkKey);
    app.beforeRequest("count", ctx -> null);
    app.afterRequest("stamp", (ctx, r) -> r.header("X-Seen", "yes"));
    app.afterRequest("sign", (ctx, r) -> r.header("X-By", "us"));
    app.get("/", "home", ctx -> "the treasure");
    return app;
  }

  static @Nullable Object checkKey(Ctx ctx) {
    return ctx.query("key") == null ? Response.of(401, "No key.") : null;
  }
}
