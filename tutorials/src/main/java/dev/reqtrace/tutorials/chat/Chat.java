package dev.reqtrace.tutorials.chat;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;
import dev.reqtrace.app.HttpError;
import dev.reqtrace.app.Response;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A chat room with long polling. It also works mounted at a prefix of another webpy app. */
public final class Chat {
  private static final int LONGEST_WAIT_SECONDS = 25;
  private static final int LONGEST_MESSAGE = 1000;

  private final Path database;
  private final Object arrivals = new Object();
  private long sent;

  private Chat(Path database) {
    this.database = database;
  }

  /** Keeps its messages in the file that CHAT_DATABASE names, or else in a temporary one. */
  public static App app() throws IOException, SQLException {
    String chosen = System.getenv("CHAT_DATABASE");
    Path file = chosen != null ? Path.of(chosen) : Files.createTempFile("chat", ".db");
    if (chosen == null) {
      file.toFile().deleteOnExit();
    }
    return app(file);
  }

  public static App app(Path database) throws SQLException {
    Chat chat = new Chat(database);
    chat.createTable();

    App app = App.webpy();
    app.unloadHook("closeDb", Chat::closeDb);
    app.get("/?", "page", Chat::page);
    app.post("/send", "sendMessage", chat::sendMessage);
    app.get("/get", "poll", chat::poll);
    return app;
  }

  static Object page(Ctx ctx) {
    return Response.of(ctx.render("chat.html", Map.of("home", ctx.homepath())));
  }

  private Object sendMessage(Ctx ctx) throws SQLException {
    String text = ctx.form("text");
    if (text == null || text.isBlank() || text.length() > LONGEST_MESSAGE) {
      throw new HttpError(400, "Send a field called text, of 1 to 1000 characters.");
    }
    ctx.span("INSERT message", () -> insert(db(ctx), text));
    synchronized (arrivals) {
      sent++;
      arrivals.notifyAll();
    }
    return Response.json(Map.of("sent", true));
  }

  /** Answers with the messages after idx. If there are none, waits for one or for the timeout. */
  private Object poll(Ctx ctx) throws SQLException, InterruptedException {
    long idx = number(ctx, "idx", 0);
    long seconds = Math.min(number(ctx, "wait", LONGEST_WAIT_SECONDS), LONGEST_WAIT_SECONDS);
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
    while (true) {
      long seen = sentSoFar(); // Read before the query, so that no new message is missed.
      List<Map<String, Object>> news = ctx.span("SELECT newer", () -> newer(db(ctx), idx));
      if (!news.isEmpty() || !ctx.span("wait", () -> awaitMoreThan(seen, deadline))) {
        return Response.json(Map.of("messages", news));
      }
    }
  }

  private long sentSoFar() {
    synchronized (arrivals) {
      return sent;
    }
  }

  private boolean awaitMoreThan(long seen, long deadline) throws InterruptedException {
    synchronized (arrivals) {
      while (sent == seen && deadline - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(arrivals, deadline - System.nanoTime());
      }
      return sent != seen;
    }
  }

  private static long number(Ctx ctx, String name, long otherwise) {
    String text = ctx.query(name);
    if (text != null && !text.matches("[0-9]{1,18}")) {
      throw new HttpError(400, name + " must be a whole number from 0 up.");
    }
    return text == null ? otherwise : Long.parseLong(text);
  }

  /** The request's own connection, opened when it is first needed. */
  private Connection db(Ctx ctx) throws SQLException {
    if (!ctx.g().has("chatDb")) {
      ctx.g().put("chatDb", connect());
    }
    return ctx.g().get("chatDb", Connection.class);
  }

  static void closeDb(Ctx ctx) throws SQLException {
    if (ctx.g().remove("chatDb") instanceof Connection db) {
      db.close();
    }
  }

  private Connection connect() throws SQLException {
    return DriverManager.getConnection("jdbc:sqlite:" + database.toUri() + "?busy_timeout=10000");
  }

  private void createTable() throws SQLException {
    String sql = "CREATE TABLE IF NOT EXISTS message (idx INTEGER PRIMARY KEY, text TEXT NOT NULL)";
    try (Connection db = connect();
        PreparedStatement create = db.prepareStatement(sql)) {
      create.execute();
    }
  }

  private static void insert(Connection db, String text) throws SQLException {
    try (PreparedStatement insert = db.prepareStatement("INSERT INTO message (text) VALUES (?)")) {
      insert.setString(1, text);
      insert.execute();
    }
  }

  private static List<Map<String, Object>> newer(Connection db, long idx) throws SQLException {
    String sql = "SELECT idx, text FROM message WHERE idx > ? ORDER BY idx LIMIT 100";
    List<Map<String, Object>> messages = new ArrayList<>();
    try (PreparedStatement select = db.prepareStatement(sql)) {
      select.setLong(1, idx);
      ResultSet row = select.executeQuery();
      while (row.next()) {
        messages.add(Map.of("idx", row.getLong("idx"), "text", row.getString("text")));
      }
    }
    return messages;
  }
}
