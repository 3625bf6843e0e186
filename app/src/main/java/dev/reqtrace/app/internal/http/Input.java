package dev.reqtrace.app.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.MultiPart;
import org.eclipse.jetty.http.MultiPartConfig;
import org.eclipse.jetty.http.MultiPartFormData;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.util.Attributes;
import org.eclipse.jetty.util.BufferUtil;
import org.jspecify.annotations.Nullable;

/** Takes queries, forms and quoted cookies apart. */
public final class Input {
  private static final Pattern ESCAPE = Pattern.compile("\\\\([0-3][0-7]{2}|.)");
  private static final int MAX_PARTS = 1000;
  private static final int MAX_FIELDS = 100_000;

  /** One part of a multipart body. Only a file has a file name. */
  public record Part(String name, @Nullable String fileName, String type, ByteBuffer content) {
    boolean isFile() {
      return fileName != null;
    }
  }

  private Input() {}

  /**
   * The fields of a query or a URL-encoded form, or null if there are too many to hold. Jetty's
   * decoder would garble what follows a stray percent sign.
   */
  public static @Nullable Map<String, List<String>> fields(
      String encoded, UnaryOperator<String> decode) {
    int count = 1;
    for (int at = encoded.indexOf('&'); at >= 0; at = encoded.indexOf('&', at + 1)) {
      if (++count > MAX_FIELDS) {
        return null;
      }
    }
    Map<String, List<String>> fields = new LinkedHashMap<>();
    for (String pair : encoded.split("&", -1)) {
      int equals = pair.indexOf('=');
      if (!pair.isEmpty()) {
        fields
            .computeIfAbsent(
                decode.apply(equals < 0 ? pair : pair.substring(0, equals)),
                unused -> new ArrayList<>())
            .add(equals < 0 ? "" : decode.apply(pair.substring(equals + 1)));
      }
    }
    return fields;
  }

  /** A cookie's value without its quotes, if it has any, and with Python's escapes undone. */
  static String unquoteCookie(String value, Charset charset) {
    if (value.length() < 2 || !value.startsWith("\"") || !value.endsWith("\"")) {
      return value;
    }
    String bytes = new String(value.substring(1, value.length() - 1).getBytes(UTF_8), ISO_8859_1);
    String plain =
        ESCAPE
            .matcher(bytes)
            .replaceAll(
                escape ->
                    Matcher.quoteReplacement(
                        escape.group(1).length() == 1
                            ? escape.group(1)
                            : Character.toString(Integer.parseInt(escape.group(1), 8))));
    return new String(plain.getBytes(ISO_8859_1), charset);
  }

  /** The parts of a multipart body, or IllegalArgumentException if it is malformed. */
  public static List<Part> parts(String contentType, byte[] body) {
    MultiPartConfig inMemory =
        new MultiPartConfig.Builder()
            .maxParts(MAX_PARTS)
            .maxSize(-1)
            .maxPartSize(-1)
            .maxMemoryPartSize(Long.MAX_VALUE)
            .build();
    List<Part> parts = new ArrayList<>();
    try (MultiPartFormData.Parts parsed =
        MultiPartFormData.getParts(
            Content.Source.from(ByteBuffer.wrap(body)),
            new Attributes.Mapped(),
            contentType,
            inMemory)) {
      for (MultiPart.Part part : parsed) {
        ByteBuffer content =
            BufferUtil.copy(Content.Source.asByteBuffer(part.createContentSource()));
        String type =
            requireNonNullElse(part.getHeaders().get(HttpHeader.CONTENT_TYPE), "text/plain");
        parts.add(
            new Part(requireNonNullElse(part.getName(), ""), part.getFileName(), type, content));
      }
    } catch (IOException | RuntimeException e) {
      throw new IllegalArgumentException("the multipart body is malformed", e);
    }
    return parts;
  }
}
