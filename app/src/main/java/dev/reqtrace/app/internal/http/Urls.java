package dev.reqtrace.app.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Percent-encoding and joining as Python does them. The JDK's and Jetty's versions refuse text that
 * Flask and web.py let through, such as a lone {@code %} or a space.
 */
public final class Urls {
  private static final String IN_PATH = "!$&'()*+,/:;=@";
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private Urls() {}

  public static String decodePath(String path) {
    return path.indexOf('%') < 0 ? path : new String(unescape(path), UTF_8);
  }

  static String decodeKeepingBadBytes(String text) {
    if (text.indexOf('%') < 0) {
      return text;
    }
    ByteBuffer in = ByteBuffer.wrap(unescape(text));
    CharBuffer out = CharBuffer.allocate(3 * in.remaining());
    CharsetDecoder decoder = UTF_8.newDecoder();
    while (decoder.decode(in, out, true).isError()) {
      out.append('%').append(HEX.toHexDigits(in.get()));
    }
    return out.flip().toString();
  }

  private static byte[] unescape(String path) {
    byte[] in = path.getBytes(UTF_8);
    ByteArrayOutputStream out = new ByteArrayOutputStream(in.length);
    int i = 0;
    while (i < in.length) {
      boolean escape =
          in[i] == '%'
              && i + 2 < in.length
              && HexFormat.isHexDigit(in[i + 1])
              && HexFormat.isHexDigit(in[i + 2]);
      out.write(
          escape
              ? HexFormat.fromHexDigit(in[i + 1]) * 16 + HexFormat.fromHexDigit(in[i + 2])
              : in[i]);
      i += escape ? 3 : 1;
    }
    return out.toByteArray();
  }

  /** The start of a URL, without the port if it is the scheme's default. */
  public static String origin(String scheme, @Nullable String host) {
    return scheme
        + "://"
        + requireNonNullElse(host, "localhost")
            .replaceFirst(scheme.equals("https") ? ":443$" : ":80$", "");
  }

  public static String encodePath(String path) {
    return encode(path, IN_PATH);
  }

  /** Encodes only the characters that no part of a URL allows. */
  public static String encodeUrl(String url) {
    return encode(url, IN_PATH + "?#%[]");
  }

  public static String encodeQueryPart(String text) {
    return encode(text, "!$'()*,/:;?@ ").replace(' ', '+');
  }

  public static String encode(String text, String alsoSafe) {
    StringBuilder out = new StringBuilder();
    for (byte b : text.getBytes(UTF_8)) {
      if (b > 0
          && (Character.isLetterOrDigit(b) || "-._~".indexOf(b) >= 0 || alsoSafe.indexOf(b) >= 0)) {
        out.append((char) b);
      } else {
        out.append('%').append(HEX.toHexDigits(b));
      }
    }
    return out.toString();
  }

  /** Where a link leads from the page at {@code base}, which is a path. */
  public static String join(String base, String link) {
    if (base.isEmpty() || link.startsWith("//") || link.matches("(?s)[A-Za-z][A-Za-z0-9+.-]*:.*")) {
      return link;
    }
    String host = ""; // Python takes the start of a path like //a/b for a host.
    if (base.startsWith("//")) {
      int end = base.indexOf('/', 2) < 0 ? base.length() : base.indexOf('/', 2);
      host = end == 2 ? "" : base.substring(0, end);
      base = base.substring(end);
    }
    String path = link.split("[?#]", 2)[0];
    String rest = link.substring(path.length());
    if (path.isEmpty()) {
      return host + base + rest;
    }
    if (!path.startsWith("/")) {
      String folder = base.isEmpty() ? "/" : base.substring(0, base.lastIndexOf('/') + 1);
      path = (folder + path).replaceAll("/{2,}", "/");
    }
    path = withoutDots(path);
    return host + (host.isEmpty() || path.startsWith("/") ? "" : "/") + path + rest;
  }

  private static String withoutDots(String path) {
    Deque<String> kept = new ArrayDeque<>();
    String[] segments = path.split("/", -1);
    for (String segment : segments) {
      if (segment.equals("..")) {
        kept.pollLast();
      } else if (!segment.equals(".")) {
        kept.add(segment);
      }
    }
    String last = segments[segments.length - 1];
    String joined = String.join("/", kept) + (last.equals(".") || last.equals("..") ? "/" : "");
    return joined.isEmpty()
        ? "/"
        : joined; // As in Python, one .. too many removes the leading slash.
  }
}
