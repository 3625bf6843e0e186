package dev.reqtrace.tutorials.exercises;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;
import org.jspecify.annotations.Nullable;

/** All pages except the login page are for members only. */
public final class Members {
  private Members() {}

  public static App app() {
    App app = App.flask();
    app.secretKey("members only, please");
    app.beforeRequest("guard", Members::guard);
    app.get("/", "home", ctx -> "Members' news");
    app.get("/login", "login", Members::login).methods("GET", "POST");
    return app;
  }

  static @Nullable Object guard(Ctx ctx) {
    boolean allowed = ctx.session().has("user");
    return allowed ? null : ctx.redirect("/login");
  }

  static Object login(Ctx ctx) {
    if (!ctx.method().equals("POST")) {
      return "Please log in.";
    }
    ctx.session().put("user", ctx.form("user"));
    return ctx.redirect("/");
  }
}
