package dev.reqtrace.tutorials.exercises;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Blueprint;
import dev.reqtrace.app.Ctx;
import dev.reqtrace.app.HttpError;
import dev.reqtrace.app.Response;
import java.util.Map;

/** Unknown paths under /api should get JSON. All others should get the usual page. */
public final class ApiErrors {
  private ApiErrors() {}

  public static App app() {
    App app = App.flask();
    Blueprint api = new Blueprint("api", "/api");
    api.get("/ping", "ping", ctx -> Map.of("pong", true));
    api.errorHandler(404, "missing", ApiErrors::missing);
    app.register(api);
    return app;
  }

  static Object missing(Ctx ctx, HttpError error) {
    return Response.of(404, Map.of("error", "not found"));
  }
}
