package dev.reqtrace.tutorials.exercises;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;
import dev.reqtrace.app.Response;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Every response should have a ticket number, even if the request is refused. */
public final class Tickets {
  private Tickets() {}

  public static App app() {
    App app = App.flask();
    AtomicInteger tickets = new AtomicInteger();
    app.beforeRequest("checkKey", Tickets::checkKey);
    app.beforeRequest("takeTicket", ctx -> takeTicket(ctx, tickets));
    app.afterRequest("showTicket", Tickets::showTicket);
    app.get("/", "home", ctx -> "welcome");
    return app;
  }

  static @Nullable Object checkKey(Ctx ctx) {
    return ctx.query("key") == null ? Response.of(401, "No key.") : null;
  }

  static @Nullable Object takeTicket(Ctx ctx, AtomicInteger tickets) {
    ctx.g().put("ticket", "T" + tickets.incrementAndGet());
    return null;
  }

  static Object showTicket(Ctx ctx, Response response) {
    return response.header("X-Ticket", ctx.g().get("ticket", String.class));
  }
}
