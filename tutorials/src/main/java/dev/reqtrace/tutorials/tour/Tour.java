package dev.reqtrace.tutorials.tour;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Blueprint;
import dev.reqtrace.app.Ctx;
import dev.reqtrace.app.HttpError;
import dev.reqtrace.app.Processor;
import dev.reqtrace.app.Response;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A small site with a login, in which every stage has something to show. */
public final class Tour {
  private static final Map<Integer, String> USERS = Map.of(7, "Ann", 8, "Bob");

  private Tour() {}

  public static App app() {
    App app = App.flask();
    app.secretKey("the tour is no secret");

    app.processor("timing", Tour::timing);
    app.beforeRequest("openDb", Tour::openDb);
    app.afterRequest("noStore", Tour::noStore);
    app.teardownRequest("closeDb", Tour::closeDb);
    app.errorHandler(404, "notFound", Tour::notFound);

    app.get("/", "home", Tour::home);
    app.get("/login", "loginPage", ctx -> ctx.render("login.html", Map.of()));
    app.post("/login", "login", Tour::login);
    app.get("/logout", "logout", Tour::logout);
    app.get("/boom", "boom", Tour::boom);

    Blueprint admin = new Blueprint("admin", "/admin");
    admin.beforeRequest("requireLogin", Tour::requireLogin);
    admin.beforeRequest("audit", Tour::audit);
    admin.get("/", "dashboard", ctx -> "Welcome, admin.").strictSlashes(false);
    admin.get("/users/<int:id>", "user", Tour::user);
    app.register(admin);
    return app;
  }

  static @Nullable Object timing(Ctx ctx, Processor.Next next) throws Exception {
    long start = System.nanoTime();
    Object result = next.run();
    long millis = (System.nanoTime() - start) / 1_000_000;
    ctx.header("Server-Timing", "app;dur=" + millis);
    return result;
  }

  static @Nullable Object openDb(Ctx ctx) {
    ctx.g().put("db", new Database());
    return null; // No answer, so the request continues.
  }

  static @Nullable Object requireLogin(Ctx ctx) {
    return ctx.session().has("user") ? null : ctx.redirect("/login");
  }

  static @Nullable Object audit(Ctx ctx) {
    ctx.log(ctx.session().get("user") + " opens " + ctx.path());
    return null;
  }

  static Object home(Ctx ctx) {
    Object user = ctx.session().get("user");
    return """
        <h1>Hello, %s</h1>
        <p>Try <a href="/admin/users/7">a guarded page</a>,
        <a href="/boom">a crash</a> or <a href="/logout">logging out</a>.
        """
        .formatted(user == null ? "stranger" : user);
  }

  static Object login(Ctx ctx) {
    String user = ctx.form("user");
    if (user == null || !user.matches("\\w+")) { // So a name cannot be HTML.
      throw new HttpError(400, "Give a name of letters and digits.");
    }
    ctx.session().put("user", user);
    return ctx.redirect("/");
  }

  static Object logout(Ctx ctx) {
    ctx.session().clear();
    return ctx.redirect("/");
  }

  static Object user(Ctx ctx) {
    Database db = ctx.g().get("db", Database.class);
    String name = ctx.span("look up user", () -> db.find(ctx.arg("id")));
    return Map.of("name", name);
  }

  static Object boom(Ctx ctx) {
    return "Hello, " + ctx.g().get("nobody", String.class); // Never set, so it throws.
  }

  static Object notFound(Ctx ctx, HttpError error) {
    return Response.of(404, "No such page.");
  }

  static Object noStore(Ctx ctx, Response response) {
    return response.header("Cache-Control", "no-store");
  }

  static void closeDb(Ctx ctx, @Nullable Throwable error) {
    ctx.g().remove("db");
  }

  /** A fake connection that has to be opened and closed. */
  static final class Database {
    String find(@Nullable Object id) {
      String name = USERS.get(id);
      if (name == null) {
        throw new HttpError(404);
      }
      return name;
    }
  }
}
