package dev.reqtrace.tutorials.lessons;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Response;
import java.util.Map;

/** What a handler may return. */
public final class Returns {
  private Returns() {}

  public static App app() {
    App app = App.flask();
    app.get("/text", "text", ctx -> "<b>hi</b>");
    app.get("/map", "map", ctx -> Map.of("b", 2, "a", 1));
    app.get("/made", "made", ctx -> Response.of(201, "made"));
    app.get("/nothing", "nothing", ctx -> null);
    app.afterRequest(
        "look",
        (ctx, response) -> {
          ctx.log("I see " + response.headers().get("Content-Type"));
          return response;
        });
    return app;
  }
}
