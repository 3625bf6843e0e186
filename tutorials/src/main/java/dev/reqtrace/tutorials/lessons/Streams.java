package dev.reqtrace.tutorials.lessons;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;
import dev.reqtrace.app.Middleware;
import java.util.Map;
import java.util.stream.Stream;

/** A body that is made while it is sent. */
public final class Streams {
  private Streams() {}

  public static App app() {
    App app = App.flask();
    app.teardownRequest("close", (ctx, error) -> {});
    app.get("/plain", "plain", ctx -> rows(ctx));
    app.get("/kept", "kept", ctx -> ctx.keepContext(rows(ctx)));

    App old = App.webpy();
    old.unloadHook("unload", ctx -> {});
    old.get("/plain", "oldPlain", ctx -> rows(ctx));
    app.middleware("split", Middleware.dispatcher(Map.of("/webpy", old)));
    return app;
  }

  static Stream<String> rows(Ctx ctx) {
    return Stream.of("a", "b").map(row -> ctx.span("makeRow", () -> row));
  }
}
