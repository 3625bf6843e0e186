package dev.reqtrace.tutorials.lessons;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Random;

/** Four ways in which a session is lost. */
public final class Sticky {
  private Sticky() {}

  public static App app() {
    App app = App.flask();
    app.secretKey("only the server knows this");
    app.config().set("SESSION_COOKIE_PATH", "/shop");
    app.config().set("SESSION_COOKIE_SECURE", true);
    app.post("/shop/login", "login", Sticky::login);
    app.get("/shop/me", "me", Sticky::whoIsIt);
    app.get("/me", "outside", Sticky::whoIsIt);
    app.post("/shop/photo", "photo", Sticky::photo);
    app.post("/shop/cart", "add", Sticky::add);
    return app;
  }

  static Object login(Ctx ctx) {
    ctx.session().put("user", ctx.form("user"));
    ctx.session().put("cart", new ArrayList<String>());
    return "Welcome.";
  }

  static Object whoIsIt(Ctx ctx) {
    return Objects.requireNonNullElse(ctx.session().get("user"), "nobody");
  }

  static Object photo(Ctx ctx) {
    byte[] photo = new byte[5000];
    new Random().nextBytes(photo);
    ctx.session().put("user", "photographer");
    ctx.session().put("photo", Base64.getEncoder().encodeToString(photo));
    return "Saved.";
  }

  @SuppressWarnings("unchecked")
  static Object add(Ctx ctx) {
    List<String> cart = ctx.session().get("cart", List.class);
    cart.add("tea");
    return cart.size() + " in the cart";
  }
}
