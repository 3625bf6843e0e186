package dev.reqtrace.tutorials.starters;

import dev.reqtrace.app.App;
import java.util.Map;

/** Change something and save: reqtrace reloads this file. */
public final class FlaskStarter {
  private FlaskStarter() {}

  public static App app() {
    App app = App.flask();
    app.secretKey("change me before anyone else uses this app");

    // Runs before every handler. Return something other than null to answer early.
    app.beforeRequest(
        "findVisitor",
        ctx -> {
          String name = ctx.query("name");
          ctx.g().put("visitor", name == null ? "stranger" : name);
          return null;
        });

    app.get("/", "home", ctx -> "Hello! Try /items/7?name=ann");
    app.get(
        "/items/<int:id>",
        "item",
        ctx ->
            Map.of(
                "id",
                ctx.args().get("id", Number.class),
                "for",
                ctx.g().get("visitor", String.class)));

    // Runs after every handler, and must return the response.
    app.afterRequest("sign", (ctx, response) -> response.header("X-Made-By", "me"));
    return app;
  }
}
