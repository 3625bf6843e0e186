package dev.reqtrace.tutorials.track;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Response;
import org.jspecify.annotations.Nullable;

/** Paths with variable parts. */
final class VariablesApp {
  private VariablesApp() {}

  static App app() {
    App app = App.flask();
    app.get("/users/<name>", "user", ctx -> say(ctx.arg("name")));
    app.get("/users/new", "form", ctx -> say("A form"));
    app.get("/page/<int:n>", "next", ctx -> next(ctx.arg("n")));
    app.post("/<a>/to/<b>", "send", ctx -> say(ctx.arg("b")));
    app.get("/robots.txt", "robots", ctx -> say("No robots"));
    return app;
  }

  static Response next(@Nullable Object n) {
    return say(n instanceof Number page ? page.intValue() + 1 : "?");
  }

  static Response say(@Nullable Object text) {
    return Response.of(String.valueOf(text));
  }
}
