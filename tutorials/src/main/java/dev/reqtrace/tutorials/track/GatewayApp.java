package dev.reqtrace.tutorials.track;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Request;
import dev.reqtrace.app.Response;

/** The smallest app: one function. */
final class GatewayApp {
  private GatewayApp() {}

  static App app() {
    App app = App.flask();
    app.get("/hello", "hello", ctx -> hello(ctx.request()));
    return app;
  }

  static Response hello(Request request) {
    return Response.of("Hello! You asked for " + request.target());
  }
}
