package dev.reqtrace.tutorials.exercises;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;
import dev.reqtrace.app.Response;
import java.util.Map;

/** Partners post to /orders or /orders/, and do not follow redirects. */
public final class Orders {
  private Orders() {}

  public static App app() {
    App app = App.flask();
    app.post("/orders/", "order", Orders::order);
    return app;
  }

  static Object order(Ctx ctx) {
    return Response.of(201, Map.of("ordered", String.valueOf(ctx.form("item"))));
  }
}
