package dev.reqtrace.tutorials.lessons;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;

/** web.py's routes, and what a route can point to. */
public final class Regexes {
  private Regexes() {}

  public static App app() {
    App app = App.webpy();
    app.get("/hello/(\\w+)", "hello", ctx -> "Hi " + ctx.arg("1"));
    app.get("/hello/world", "world", ctx -> "Hello, world!");
    app.route("/note", Note.class);
    app.route("/page/(About|Help)", "\\1");
    app.route("/hi/(.*)", "redirect /hello/\\1");
    app.handlerClasses(About.class, Help.class);
    return app;
  }

  static final class Note {
    public Object GET(Ctx ctx) {
      return "Buy milk.";
    }

    public Object POST(Ctx ctx) {
      return "Thanks.";
    }
  }

  static final class About {
    public Object GET(Ctx ctx) {
      return "About us";
    }
  }

  static final class Help {
    public Object GET(Ctx ctx) {
      return "Help is here";
    }
  }
}
