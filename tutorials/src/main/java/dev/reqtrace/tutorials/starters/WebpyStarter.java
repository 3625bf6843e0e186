package dev.reqtrace.tutorials.starters;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;

/** Change something and save: reqtrace reloads this file. */
public final class WebpyStarter {
  private WebpyStarter() {}

  public static App app() {
    App app = App.webpy();

    // A processor is wrapped around every request.
    app.processor(
        "around",
        (ctx, next) -> {
          ctx.log("on the way in");
          Object result = next.run();
          ctx.log("on the way out");
          return result;
        });

    // Patterns are regexes, tried in this order.
    app.get("/", "home", ctx -> "Hello! Try /items/7");
    app.route("/items/(\\d+)", Item.class);
    return app;
  }

  static final class Item {
    public Object GET(Ctx ctx) {
      return "item " + ctx.arg("1");
    }
  }
}
