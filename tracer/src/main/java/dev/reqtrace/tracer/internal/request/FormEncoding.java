package dev.reqtrace.tracer.internal.request;

import static java.net.URLEncoder.encode;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.Request;
import java.net.URLConnection;
import java.util.StringJoiner;

/** The fields of a form that is being sent, in each of the three ways to write them. */
final class FormEncoding {
  static final String USUAL = "application/x-www-form-urlencoded";

  private final Multipart parts;
  private final StringJoiner query = new StringJoiner("&");
  private final StringBuilder plain = new StringBuilder();

  FormEncoding(Multipart parts) {
    this.parts = parts;
  }

  void text(String name, String value) {
    parts.add(name, null, null, withCrLf(value).getBytes(UTF_8));
    pair(name, value);
  }

  /** Only a multipart body has the content. The others have the file's name alone. */
  void file(String name, String fileName, byte[] content) {
    String type = URLConnection.guessContentTypeFromName(fileName);
    parts.add(name, fileName, requireNonNullElse(type, "application/octet-stream"), content);
    pair(name, fileName);
  }

  private void pair(String name, String value) {
    query.add(encode(withCrLf(name), UTF_8) + "=" + encode(withCrLf(value), UTF_8));
    plain.append(withCrLf(name + "=" + value + "\n"));
  }

  String query() {
    return query.toString();
  }

  Request asBodyOf(Request request, String type) {
    return switch (type) {
      case USUAL -> request.withBody(type, query());
      case "text/plain" -> request.withBody(type, plain.toString());
      default -> request.withBody(type + "; boundary=" + parts.boundary(), parts.bytes(true));
    };
  }

  private static String withCrLf(String text) {
    return text.replaceAll("\r\n?|\n", "\r\n");
  }
}
