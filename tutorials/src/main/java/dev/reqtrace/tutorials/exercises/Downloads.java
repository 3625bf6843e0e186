package dev.reqtrace.tutorials.exercises;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;
import java.util.stream.Stream;

/** After a download, /status should say "got it". */
public final class Downloads {
  private Downloads() {}

  public static App app() {
    App app = App.flask();
    app.secretKey("downloads are remembered");
    app.get("/download", "download", Downloads::download);
    app.get("/status", "status", ctx -> ctx.session().has("downloaded") ? "got it" : "not yet");
    return app;
  }

  static Object download(Ctx ctx) {
    return ctx.keepContext(Stream.of("one ", "two").map(part -> send(ctx, part)));
  }

  static String send(Ctx ctx, String part) {
    ctx.session().put("downloaded", true);
    ctx.log("sending " + part);
    return part;
  }
}
