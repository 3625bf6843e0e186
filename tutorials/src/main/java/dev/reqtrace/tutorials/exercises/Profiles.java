package dev.reqtrace.tutorials.exercises;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;
import dev.reqtrace.app.Response;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Each visitor should see their own name. One who is not logged in should see no name. */
public final class Profiles {
  private static volatile @Nullable String user;

  private Profiles() {}

  public static App app() {
    App app = App.flask();
    app.secretKey("profiles are private");
    app.post("/login", "login", Profiles::login);
    app.get("/me", "me", Profiles::me);
    return app;
  }

  static Object login(Ctx ctx) {
    user = ctx.form("user");
    return "Welcome.";
  }

  static Object me(Ctx ctx) {
    Object name = user;
    return name == null ? Response.of(401, "Who?") : Map.of("you", name);
  }
}
