package dev.reqtrace.tutorials.lessons;

import dev.reqtrace.app.App;
import dev.reqtrace.app.AppContext;
import dev.reqtrace.app.Current;
import java.util.concurrent.CompletableFuture;

/** Contexts: how code finds the current request, and what g is. */
public final class Stacks {
  private Stacks() {}

  public static App app() {
    App app = App.flask();
    app.beforeRequest(
        "pickLanguage",
        ctx -> {
          ctx.g().put("language", ctx.query("lang"));
          return null;
        });
    app.teardownAppContext("tidy", (ctx, error) -> {});
    app.get("/", "home", ctx -> greeting());
    app.get("/nested", "nested", ctx -> inNewContext(app) + ", " + greeting());
    app.get("/thread", "thread", ctx -> onNewThread());

    // No request exists at set-up time, but an app context can.
    app.config().set("DEFAULT_GREETING", inNewContext(app));
    return app;
  }

  static String greeting() {
    return "fr".equals(Current.g().get("language")) ? "Salut" : "Hi";
  }

  static String inNewContext(App app) {
    AppContext fresh = app.pushContext();
    try (fresh) {
      return greeting();
    }
  }

  static String onNewThread() {
    return CompletableFuture.supplyAsync(Stacks::greeting, work -> new Thread(work).start()).join();
  }
}
