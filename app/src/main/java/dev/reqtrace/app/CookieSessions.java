package dev.reqtrace.app;

import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.Reporter;
import dev.reqtrace.app.internal.session.CookieSigner;
import dev.reqtrace.app.internal.session.TaggedJson;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Flask's sessions: the data itself travels in a signed cookie, and the server keeps nothing. */
final class CookieSessions {
  private static final Step OPEN = Step.of("open session");
  private static final Step SAVE = Step.of("save session");
  private static final int BROWSER_LIMIT = 4093;

  private CookieSessions() {}

  static void open(Ctx ctx) {
    ctx.reporter.run(OPEN, () -> ctx.exchange().session = read(ctx));
  }

  private static Session read(Ctx ctx) {
    Reporter reporter = ctx.reporter;
    CookieSigner signer = ctx.app.config().signer;
    if (signer == null) {
      reporter.summary("no secret key: no session");
      return new Session(Map.of(), "a session needs a secret key: call app.secretKey(…)", reporter);
    }
    String cookie = ctx.request().cookie(cookieName(ctx));
    Map<String, @Nullable Object> data = Map.of();
    if (cookie == null || cookie.isEmpty()) {
      reporter.summary("no cookie: empty session");
    } else {
      try {
        data = signer.open(cookie, ctx.app.config().now(), lifetime(ctx));
        reporter.summary("signature is good");
      } catch (CookieSigner.Rejected rejected) {
        reporter.summary("cookie rejected: empty session");
        reporter.trap("the cookie was rejected: " + rejected.getMessage());
      }
    }
    return new Session(data, null, reporter);
  }

  static void save(Ctx ctx) {
    Session session = ctx.exchange().session;
    CookieSigner signer = ctx.app.config().signer;
    if (session != null && signer != null && session.isUsable() && !session.inStore) {
      ctx.reporter.run(SAVE, () -> ctx.reporter.summary(write(ctx, session, signer)));
      session.saved = true;
    }
  }

  private static String write(Ctx ctx, Session session, CookieSigner signer) {
    Config config = ctx.app.config();
    Response response = ctx.exchange().response;
    boolean refresh = session.isPermanent() && config.get("SESSION_REFRESH_EACH_REQUEST", true);
    if ((session.accessed || refresh) && !response.headers().all("Vary").contains("Cookie")) {
      response.header("Vary", "Cookie");
    }
    if (!session.modified && !refresh) {
      return session.asMap().isEmpty() ? "empty: no cookie" : "not modified: cookie not rewritten";
    }
    if (session.asMap().isEmpty()) {
      response.header("Set-Cookie", SessionCookie.deleting(cookieName(ctx), "/", config));
      return "emptied: cookie deleted";
    }
    String value = signer.sign(TaggedJson.write(session.asMap(), true), config.now());
    Instant expires = session.isPermanent() ? config.now().plus(lifetime(ctx)) : null;
    String cookie = SessionCookie.setting(cookieName(ctx), value, "/", expires, config);
    response.header("Set-Cookie", cookie);
    if (cookie.length() > BROWSER_LIMIT) {
      ctx.reporter.trap(
          "the cookie has " + cookie.length() + " bytes; browsers drop one over 4 KB");
    }
    return session.modified ? "modified: cookie signed and set" : "permanent: cookie refreshed";
  }

  private static String cookieName(Ctx ctx) {
    return ctx.app.config().get("SESSION_COOKIE_NAME", "session");
  }

  private static Duration lifetime(Ctx ctx) {
    return ctx.app.config().get("PERMANENT_SESSION_LIFETIME", Duration.ofDays(31));
  }
}
