package dev.reqtrace.app.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.Request;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A cookie as a browser keeps it, by RFC 6265 and the few rules that browsers have added. Jetty's
 * parser would take the quotes off a value, which a browser sends back as they came.
 *
 * @param domain null for one that goes to every host
 * @param refusal why a browser would not keep it, or null
 */
public record BrowserCookie(
    String name,
    String value,
    @Nullable String domain,
    boolean hostOnly,
    String path,
    boolean secure,
    Instant expires,
    @Nullable String refusal) {
  private static final String LOCAL = "localhost";
  private static final int MAX_BYTES = 4096;
  private static final BigInteger MAX_SECONDS =
      BigInteger.valueOf(Duration.ofDays(400).toSeconds());

  /** Reads a Set-Cookie header from the answer to this request. Null if it holds no cookie. */
  public static @Nullable BrowserCookie parse(String header, Request request) {
    String[] parts = header.split(";", -1);
    String[] pair = parts[0].split("=", 2);
    if (pair.length < 2 || pair[0].isBlank()) {
      return null;
    }
    Map<String, String> options = new HashMap<>();
    for (int i = 1; i < parts.length; i++) {
      String[] option = parts[i].split("=", 2);
      options.put(
          option[0].strip().toLowerCase(Locale.ROOT), option.length < 2 ? "" : option[1].strip());
    }
    String name = pair[0].strip();
    String value = pair[1].strip();
    String domain =
        options.getOrDefault("domain", "").replaceFirst("^\\.", "").toLowerCase(Locale.ROOT);
    String path = options.getOrDefault("path", "");
    String here = path(request);
    return new BrowserCookie(
        name,
        value,
        domain.isEmpty() ? host(request) : domain,
        domain.isEmpty(),
        path.startsWith("/") ? path : here.substring(0, Math.max(1, here.lastIndexOf('/'))),
        options.containsKey("secure"),
        expiry(options),
        refusal(name, value, domain, options, request));
  }

  private static Instant expiry(Map<String, String> options) {
    String age = options.getOrDefault("max-age", "");
    if (age.matches("-?\\d{1,99}")) {
      return Instant.now()
          .plusSeconds(new BigInteger(age).min(MAX_SECONDS).max(BigInteger.ZERO).longValue());
    }
    return requireNonNullElse(Http.parseDate(options.get("expires")), Instant.MAX);
  }

  private static @Nullable String refusal(
      String name, String value, String domain, Map<String, String> options, Request request) {
    int size = (name + value).getBytes(UTF_8).length;
    boolean secure = options.containsKey("secure");
    String host = host(request);
    if (size > MAX_BYTES) {
      return "it is over the limit of " + MAX_BYTES + " bytes";
    }
    if (!domain.isEmpty()
        && !host.equals(domain)
        && (!isBelow(host, domain) || !domain.contains("."))) {
      return "it is for the domain " + domain + ", and this is " + host;
    }
    if (secure && !isSecure(request)) {
      return "it is marked Secure, and came over plain http";
    }
    if (!secure && "none".equalsIgnoreCase(options.get("samesite"))) {
      return "SameSite=None needs Secure";
    }
    if (!secure && (options.containsKey("partitioned") || name.matches("(?i)__(Secure|Host)-.*"))) {
      return "a cookie of this kind needs Secure";
    }
    boolean wholeHost = domain.isEmpty() && "/".equals(options.get("path"));
    return name.matches("(?i)__Host-.*") && !wholeHost
        ? "__Host- needs Path=/ and no Domain"
        : null;
  }

  public boolean hasExpired() {
    return !expires.isAfter(Instant.now());
  }

  public boolean replaces(BrowserCookie old) {
    return name.equals(old.name)
        && path.equals(old.path)
        && (old.domain == null
            || (hostOnly == old.hostOnly
                && (old.domain.equals(domain)
                    || (hostOnly && (LOCAL.equals(domain) || LOCAL.equals(old.domain))))));
  }

  public boolean goesWith(Request request) {
    String host = host(request);
    String here = path(request);
    // A bare path, whose Host is localhost, means the site that the visitor is on, whatever its
    // name.
    boolean isItsHost =
        domain == null
            || host.equals(domain)
            || (hostOnly ? LOCAL.equals(request.header("Host")) : isBelow(host, domain));
    return isItsHost
        && (here.equals(path) || here.startsWith(path.endsWith("/") ? path : path + "/"))
        && (!secure || isSecure(request));
  }

  private static boolean isBelow(String host, String domain) {
    return host.endsWith("." + domain) && !host.matches("[\\d.]+");
  }

  /** Browsers trust this machine as they do https. */
  private static boolean isSecure(Request request) {
    return request.scheme().equals("https")
        || host(request).matches("(.*\\.)?localhost|127(\\.\\d+){3}");
  }

  private static String host(Request request) {
    return requireNonNullElse(request.header("Host"), LOCAL)
        .replaceFirst(":\\d*$", "")
        .replaceFirst("^(127\\.0\\.0\\.1|\\[::1])$", LOCAL)
        .toLowerCase(Locale.ROOT);
  }

  private static String path(Request request) {
    return Urls.encodeUrl(request.target().split("\\?", 2)[0]);
  }
}
