package dev.reqtrace.tutorials.lessons;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;
import dev.reqtrace.app.Middleware;
import dev.reqtrace.tutorials.internal.OwnRedis;
import dev.reqtrace.tutorials.redis.RedisStore;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;

/** Two copies of one app, at / and at /two, which share nothing but Redis. */
public final class TwoServers {
  private TwoServers() {}

  public static App app() throws IOException, InterruptedException {
    OwnRedis redis = OwnRedis.start();
    App one = copy(redis.port());
    one.middleware("balancer", Middleware.dispatcher(Map.of("/two", copy(redis.port()))));
    one.post(
        "/unplug",
        "unplug",
        ctx -> {
          redis.stop();
          return "Redis is off.";
        });
    return one;
  }

  static App copy(int port) {
    App app = App.flask();
    Duration lifetime = Duration.ofMinutes(30);
    app.serverSessions(new RedisStore(OwnRedis.HOST, port, lifetime));
    app.post("/login", "login", TwoServers::login);
    app.get("/me", "me", ctx -> Objects.requireNonNullElse(ctx.session().get("user"), "nobody"));
    return app;
  }

  static Object login(Ctx ctx) {
    ctx.session().put("user", ctx.form("user"));
    return "Welcome.";
  }
}
