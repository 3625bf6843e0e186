package dev.reqtrace.tutorials.exercises;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The report should stream its rows, and the connection should still be closed at the end. */
public final class Reports {
  private Reports() {}

  public static App app() {
    App app = App.flask();
    app.teardownRequest("closeDb", Reports::closeDb);
    app.get("/report", "report", Reports::report);
    return app;
  }

  static Object report(Ctx ctx) {
    Database db = new Database();
    ctx.g().put("db", db);
    return Stream.of(1, 2).map(db::row);
  }

  static void closeDb(Ctx ctx, @Nullable Throwable error) {
    if (ctx.g().remove("db") instanceof Database db) {
      db.open = false;
      ctx.log("connection closed");
    }
  }

  static final class Database {
    boolean open = true;

    String row(int number) {
      if (!open) {
        throw new IllegalStateException("the connection is closed");
      }
      return "row " + number + ";";
    }
  }
}
