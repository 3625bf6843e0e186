package dev.reqtrace.tutorials.lessons;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Blueprint;

/** An app in parts. */
public final class Blueprints {
  private Blueprints() {}

  public static App app() {
    Blueprint cart = new Blueprint("cart", "/cart");
    cart.beforeRequest("cartIn", ctx -> null);
    cart.afterRequest("cartOut", (ctx, response) -> response);
    cart.get("/", "view", ctx -> "I am " + ctx.endpoint());

    Blueprint shop = new Blueprint("shop", "/shop");
    shop.beforeRequest("shopIn", ctx -> null);
    shop.register(cart);

    App app = App.flask();
    app.beforeRequest("appIn", ctx -> null);
    app.afterRequest("appOut", (ctx, response) -> response);
    app.get("/", "home", ctx -> ctx.urlFor("shop.cart.view"));
    app.register(shop);
    return app;
  }
}
