package dev.reqtrace.tutorials.lessons;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;
import dev.reqtrace.app.Processor;
import org.jspecify.annotations.Nullable;

/** The onion: processors, load hooks and unload hooks. */
public final class Layers {
  private Layers() {}

  public static App app() {
    App app = App.webpy();
    app.processor("shout", Layers::shout);
    app.loadHook("open", ctx -> null);
    app.unloadHook("close", ctx -> ctx.log("closed"));
    app.processor("cache", Layers::cache);
    app.get("/", "home", ctx -> "fresh");
    app.get("/broken", "broken", ctx -> Integer.parseInt("x"));
    return app;
  }

  static Object shout(Ctx ctx, Processor.Next next) throws Exception {
    return next.run() + "!";
  }

  static @Nullable Object cache(Ctx ctx, Processor.Next next) throws Exception {
    return ctx.query("cached") != null ? "stale" : next.run();
  }
}
