package dev.reqtrace.app;

import dev.reqtrace.app.internal.Http;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The Set-Cookie header of either kind of session. */
final class SessionCookie {
  private SessionCookie() {}

  static String setting(
      String name, String value, String path, @Nullable Instant expires, Config config) {
    String sameSite = config.get("SESSION_COOKIE_SAMESITE", "");
    return name
        + "="
        + value
        + (expires == null ? "" : "; Expires=" + Http.date(expires))
        + (Instant.EPOCH.equals(expires) ? "; Max-Age=0" : "")
        + (config.get("SESSION_COOKIE_SECURE", false) ? "; Secure" : "")
        + "; HttpOnly; Path="
        + path
        + (sameSite.isEmpty() ? "" : "; SameSite=" + sameSite);
  }

  static String deleting(String name, String path, Config config) {
    return setting(name, "", path, Instant.EPOCH, config);
  }
}
