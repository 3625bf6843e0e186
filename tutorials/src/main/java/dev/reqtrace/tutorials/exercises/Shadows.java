package dev.reqtrace.tutorials.exercises;

import dev.reqtrace.app.App;

/** Each of the four routes should be reachable. */
public final class Shadows {
  private Shadows() {}

  public static App app() {
    App shop = App.webpy();
    shop.get("/", "shopFront", ctx -> "the shop");

    App app = App.webpy();
    app.get("/users/(.+)", "profile", ctx -> "a profile");
    app.get("/users/new", "signUp", ctx -> "sign up");
    app.mount("/shop", shop);
    app.get("/shopping-list", "list", ctx -> "milk, eggs");
    return app;
  }
}
