package dev.reqtrace.tutorials.lessons;

import dev.reqtrace.app.App;

/** One web.py app inside another. */
public final class SubApps {
  private SubApps() {}

  public static App app() {
    App blog = App.webpy();
    blog.loadHook("blogIn", ctx -> null);
    blog.get("/(\\d+)", "post", ctx -> "path " + ctx.path());
    blog.get("/latest", "latest", ctx -> ctx.redirect("/9"));

    App site = App.webpy();
    site.notFound("missing", ctx -> "Nothing here.");
    site.mount("/blog", blog);
    site.get("/blogroll", "blogroll", ctx -> "friends");
    return site;
  }
}
