package dev.reqtrace.tutorials.lessons;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Gateway;
import dev.reqtrace.app.Request;
import dev.reqtrace.app.Response;

/** Middleware: code between the server and the app. */
public final class Gatehouse {
  private Gatehouse() {}

  public static App app() {
    App app = App.flask();
    app.middleware("accessLog", Gatehouse::accessLog);
    app.middleware("noRobots", Gatehouse::noRobots);
    app.get("/hello", "hello", ctx -> "Hello!");
    return app;
  }

  static Response accessLog(Request request, Gateway next) throws Exception {
    Response response = next.handle(request);
    request.log(request.path() + " got " + response.status());
    return response;
  }

  static Response noRobots(Request request, Gateway next) throws Exception {
    if ("robot".equals(request.header("User-Agent"))) {
      return Response.of(403, "People only.");
    }
    return next.handle(request);
  }
}
