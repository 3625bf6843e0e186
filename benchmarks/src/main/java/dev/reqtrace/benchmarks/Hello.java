package dev.reqtrace.benchmarks;

import dev.reqtrace.app.App;

/** One route and two hooks. The peers do the same work. Served by {@code reqtrace serve --app}. */
public final class Hello {
  private Hello() {}

  public static App app() {
    App app = App.flask();
    app.beforeRequest(
        "before",
        ctx -> {
          ctx.g().put("user", "ann");
          return null;
        });
    app.afterRequest("after", (ctx, response) -> response.header("X-Seen", "yes"));
    app.get("/hello/<int:id>", "hello", ctx -> "hello " + ctx.arg("id"));
    return app;
  }
}
