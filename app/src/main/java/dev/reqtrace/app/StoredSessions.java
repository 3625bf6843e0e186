package dev.reqtrace.app;

import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.Urls;
import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** web.py's sessions: a processor that keeps the data in a store and only an id in the cookie. */
final class StoredSessions implements Processor {
  private static final Step OPEN = Step.of("open session");
  private static final Step SAVE = Step.of("save session");
  private static final Pattern ID = Pattern.compile("[0-9a-f]{40}");

  private final SessionStore store;
  private final SecureRandom random = new SecureRandom();
  private volatile Instant lastSweep = Instant.EPOCH;

  StoredSessions(SessionStore store) {
    this.store = store;
  }

  @Override
  public @Nullable Object process(Ctx ctx, Next next) throws Exception {
    String path = Urls.encodePath(ctx.homepath()).replace(";", "%3B") + "/";
    String id = ctx.reporter.step(OPEN, () -> open(ctx));
    Session session = ctx.session();
    session.inStore = true;
    try {
      return next.run();
    } finally {
      ctx.reporter.step(SAVE, () -> save(ctx, session, id, path));
    }
  }

  private String open(Ctx ctx) throws IOException {
    Config config = ctx.app.config();
    Instant oldest = config.now().minus(config.get("SESSION_TIMEOUT", Duration.ofDays(1)));
    if (lastSweep.isBefore(oldest)) {
      lastSweep = config.now();
      store.deleteOlderThan(oldest);
    }
    String id = ctx.request().cookie(cookieName(ctx));
    SessionStore.Saved saved = id != null && ID.matcher(id).matches() ? store.load(id) : null;
    if (id != null && saved != null && !saved.at().isBefore(oldest)) {
      ctx.exchange().session = new Session(saved.data(), null, ctx.reporter);
      ctx.reporter.summary("found in the store");
      return id;
    }
    ctx.exchange().session = new Session(Map.of(), null, ctx.reporter);
    String why = id == null ? "no cookie" : saved == null ? "the store has no such id" : "expired";
    ctx.reporter.summary(why + ": new session");
    byte[] fresh = new byte[20]; // Never the visitor's own id: an attacker could have chosen it.
    random.nextBytes(fresh);
    return HexFormat.of().formatHex(fresh);
  }

  private Session save(Ctx ctx, Session session, String id, String path) throws IOException {
    Config config = ctx.app.config();
    if (session.killed) {
      store.delete(id);
      if (ctx.request().cookie(cookieName(ctx)) != null) {
        ctx.header("Set-Cookie", SessionCookie.deleting(cookieName(ctx), path, config));
      }
      ctx.reporter.summary("killed: removed from the store");
    } else {
      store.save(id, new SessionStore.Saved(session.asMap(), config.now()));
      ctx.header("Set-Cookie", SessionCookie.setting(cookieName(ctx), id, path, null, config));
      ctx.reporter.summary("data to the store, id to the cookie");
    }
    session.saved = true;
    return session;
  }

  private static String cookieName(Ctx ctx) {
    return ctx.app.config().get("SESSION_COOKIE_NAME", "webpy_session_id");
  }
}
