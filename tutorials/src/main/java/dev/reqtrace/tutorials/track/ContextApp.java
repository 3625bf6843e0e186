package dev.reqtrace.tutorials.track;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Current;
import dev.reqtrace.app.Response;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Functions that find the request without being given it. */
final class ContextApp {
  private ContextApp() {}

  static App app() {
    App app = App.flask();
    app.beforeRequest("findUser", ctx -> findUser());
    app.teardownRequest("bye", (ctx, e) -> bye());
    app.get("/", "home", ctx -> "Hello, " + ctx.g().get("user"));
    app.get("/thread", "thread", ctx -> askAnotherThread());
    app.get("/later", "later", ctx -> askLater());
    return app;
  }

  static @Nullable Object findUser() {
    String user = Current.ctx().request().query();
    if (!user.isEmpty()) {
      Current.ctx().g().put("user", user);
    }
    return null;
  }

  static void bye() {
    Current.ctx().request().log("bye " + Current.ctx().g().get("user"));
  }

  static String askAnotherThread() throws Exception {
    FutureTask<Boolean> answer = new FutureTask<>(() -> Current.inRequest());
    new Thread(answer).start();
    return "here " + Current.inRequest() + ", there " + answer.get();
  }

  /** A stream's text is made when it is sent, which is after teardown. */
  static Response askLater() {
    return Response.of(Stream.of("later ").map(s -> s + Current.inRequest()));
  }
}
