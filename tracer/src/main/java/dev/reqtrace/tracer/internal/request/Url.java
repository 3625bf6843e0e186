package dev.reqtrace.tracer.internal.request;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.tracer.internal.io.UserError;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A path or a full URL, taken apart. Jetty's and the JDK's parsers refuse much that curl sends.
 *
 * @param user what stands before an @, still percent-encoded
 * @param host with its port, unless that is the usual one; null for a bare path
 * @param target path and query
 */
record Url(String scheme, @Nullable String user, @Nullable String host, String target) {
  private static final Pattern ORIGIN =
      Pattern.compile("(?:([A-Za-z][A-Za-z0-9+.-]*):/{1,3})?(?:([^/?#]*)@)?([^/?#]*)");
  private static final Pattern GLOB =
      Pattern.compile(
          "\\\\([\\[\\]{}])|\\{[^{}\\[\\]]+}|\\[(?:\\d+-\\d+|[a-zA-Z]-[a-zA-Z])(?::\\d+)?]");

  /** Parses the text. If it does not begin with a slash, its first part is the host. */
  static Url of(String text) {
    String whole = text.split("#", 2)[0];
    Matcher origin = ORIGIN.matcher(whole);
    if (whole.startsWith("/") || !origin.lookingAt()) {
      return new Url("http", null, null, whole);
    }
    String scheme = requireNonNullElse(origin.group(1), "http").toLowerCase(Locale.ROOT);
    if (!scheme.equals("http") && !scheme.equals("https")) {
      throw new UserError("a URL must use http or https, not " + scheme);
    }
    String host = origin.group(3).replaceFirst(scheme.equals("http") ? ":(80)?$" : ":(443)?$", "");
    String rest = whole.substring(origin.end());
    return new Url(scheme, origin.group(2), host, rest.startsWith("/") ? rest : "/" + rest);
  }

  /**
   * To curl, brackets and braces make several URLs of one, unless a backslash stands before them.
   */
  static String withoutGlobbing(String text) {
    return GLOB.matcher(text)
        .replaceAll(
            found -> {
              if (found.group(1) == null) {
                throw new UserError(
                    "curl would expand "
                        + found.group()
                        + " in the URL, and globbing is not supported; add -g to send it as it is");
              }
              return "$1";
            });
  }

  Url withoutDotSegments() {
    String[] halves = target.split("(?=\\?)", 2);
    Deque<String> kept = new ArrayDeque<>();
    for (String segment : halves[0].substring(1).split("/", -1)) {
      if (segment.equals("..")) {
        kept.pollLast();
      } else if (!segment.equals(".")) {
        kept.add(segment);
      }
    }
    if (halves[0].endsWith("/.") || halves[0].endsWith("/..")) {
      kept.add("");
    }
    return new Url(
        scheme, user, host, "/" + String.join("/", kept) + (halves.length > 1 ? halves[1] : ""));
  }

  Url withQuery(String more) {
    String joint =
        more.isEmpty() || target.endsWith("?") || target.endsWith("&")
            ? ""
            : target.contains("?") ? "&" : "?";
    return new Url(scheme, user, host, target + joint + more);
  }

  /** The target as curl sends it, which is nearly as it was typed. */
  String barelyEncoded() {
    StringBuilder out = new StringBuilder();
    target
        .codePoints()
        .forEach(
            c -> {
              String character = Character.toString(c);
              boolean inQuery =
                  c > 0x7F && Character.getType(c) != Character.SURROGATE && out.indexOf("?") >= 0;
              out.append(
                  (c > ' ' && c < 0x7F) || inQuery
                      ? character
                      : HexFormat.of().withPrefix("%").formatHex(ShellWords.bytes(character)));
            });
    return out.toString();
  }
}
