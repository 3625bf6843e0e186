package dev.reqtrace.tutorials.exercises;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;
import dev.reqtrace.app.HttpError;

/** A missing page should get our own text, and still be a 404. */
public final class LostPage {
  private LostPage() {}

  public static App app() {
    App app = App.flask();
    app.errorHandler(404, "lost", LostPage::lost);
    app.get("/", "home", ctx -> "home");
    return app;
  }

  static Object lost(Ctx ctx, HttpError error) {
    return "We looked everywhere.";
  }
}
