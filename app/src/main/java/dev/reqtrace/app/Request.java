package dev.reqtrace.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.internal.http.Codec;
import dev.reqtrace.app.internal.http.Errors;
import dev.reqtrace.app.internal.http.FlaskCodec;
import dev.reqtrace.app.internal.http.Http;
import dev.reqtrace.app.internal.http.Input;
import dev.reqtrace.app.internal.http.Json;
import dev.reqtrace.app.internal.http.Urls;
import dev.reqtrace.app.internal.lifecycle.Exchange;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An HTTP request. The {@code with} methods make changed copies. */
public final class Request {
  /**
   * A file from a multipart form.
   *
   * @param fileName as the sender gave it, so not safe to use as a path
   * @param contentType as the sender gave it
   * @param content read-only
   */
  public record Upload(String fileName, String contentType, ByteBuffer content) {}

  /** The same in every copy of a request that is being served, and 0 in any other. */
  final long id;

  /** The prefix that a dispatcher took off the path. */
  final String homepath;

  private final String scheme;
  private final Codec codec;
  private final String method;
  private final String target;
  private final Headers headers;
  private final byte[] body;

  private final String path;
  private int bodyLimit = Integer.MAX_VALUE;

  private @Nullable Map<String, List<String>> queryFields;
  private @Nullable Map<String, List<String>> formFields;
  private @Nullable List<Input.Part> parts;

  Request(String method, String target, Headers headers, byte[] body) {
    this.method = method;
    this.target = target;
    this.headers = headers;
    this.body = body;
    int query = target.indexOf('?');
    id = 0;
    homepath = "";
    scheme = "http";
    codec = FlaskCodec.CODEC;
    path = Urls.decodePath(query < 0 ? target : target.substring(0, query));
  }

  private Request(Request from, Headers headers, byte[] body) {
    this(from, headers, body, from.scheme, from.homepath, from.path, from.codec, from.id);
  }

  private Request(
      Request from,
      Headers headers,
      byte[] body,
      String scheme,
      String homepath,
      String path,
      Codec codec,
      long id) {
    this.id = id;
    this.headers = headers;
    this.body = body;
    this.scheme = scheme;
    this.homepath = homepath;
    this.path = path;
    this.codec = codec;
    bodyLimit = from.bodyLimit;
    method = from.method;
    target = from.target;
  }

  /** A request to {@code localhost}. The target is a path, with a query if wanted. */
  public static Request of(String method, String target) {
    if (!Http.isToken(method)) {
      throw new IllegalArgumentException("'" + method + "' cannot be an HTTP method");
    }
    if (!target.startsWith("/")) {
      throw new IllegalArgumentException("a target starts with a slash, unlike '" + target + "'");
    }
    return new Request(method, target, new Headers().addTrusted("Host", "localhost"), new byte[0]);
  }

  /** A copy in which the header has this value and no other. */
  public Request withHeader(String name, String value) {
    return new Request(this, new Headers().addAll(headers).set(name, value), body);
  }

  /** A copy with a body. */
  public Request withBody(String contentType, byte[] content) {
    Headers more =
        new Headers()
            .addAll(headers)
            .set("Content-Type", contentType)
            .set("Content-Length", Integer.toString(content.length));
    return new Request(this, more, content.clone());
  }

  /** A copy with a body of text. */
  public Request withBody(String contentType, String content) {
    return withBody(contentType, content.getBytes(UTF_8));
  }

  /** A copy that came by {@code http} or {@code https}, as a proxy's middleware may say. */
  public Request withScheme(String newScheme) {
    if (!newScheme.matches("(?i)https?")) {
      throw new IllegalArgumentException("a scheme is http or https, not '" + newScheme + "'");
    }
    return new Request(
        this, headers, body, newScheme.toLowerCase(Locale.ROOT), homepath, path, codec, id);
  }

  /** A copy for an app that a proxy shows under a prefix. Its path stays; URLs get the prefix. */
  public Request withPrefix(String prefix) {
    return new Request(
        this,
        headers,
        body,
        scheme,
        prefix.replaceFirst("^(?=[^/])", "/").replaceFirst("/+$", ""),
        path,
        codec,
        id);
  }

  /** {@code http} or {@code https}. */
  public String scheme() {
    return scheme;
  }

  /** The whole URL, with the scheme, the Host header, any prefix and the query. */
  public String url() {
    return Urls.origin(scheme, header("Host"))
        + Urls.encodePath(homepath + path)
        + (query().isEmpty() ? "" : "?" + query());
  }

  /** The method as it was sent. */
  public String method() {
    return method;
  }

  /** The path and query as they were sent, still percent-encoded. */
  public String target() {
    return target;
  }

  /** The decoded path, without any prefix that a dispatcher removed. */
  public String path() {
    return path;
  }

  /** The text after the question mark; empty if there is none. */
  public String query() {
    int mark = target.indexOf('?');
    return mark < 0 ? "" : target.substring(mark + 1);
  }

  /** The headers. */
  public Headers headers() {
    return headers;
  }

  /** The first value of a header, or null. */
  public @Nullable String header(String name) {
    return headers.get(name);
  }

  /** The value of a cookie, decoded as the app's dialect does it, or null. */
  public @Nullable String cookie(String name) {
    List<String> lines = headers.all("Cookie");
    return lines.isEmpty() ? null : codec.read(String.join("; ", lines)).get(name);
  }

  /** The body, read-only. */
  public ByteBuffer body() {
    return ByteBuffer.wrap(content()).asReadOnlyBuffer();
  }

  /** The body as UTF-8 text. */
  public String text() {
    return new String(content(), UTF_8);
  }

  /** The body as maps, lists, text and numbers. Throws 415 if not JSON, 400 if malformed. */
  public @Nullable Object json() {
    if (!mediaType().equals("application/json") && !mediaType().endsWith("+json")) {
      throw Errors.status(
          415,
          "The Content-Type must be application/json, and is "
              + (mediaType().isEmpty()
                  ? "missing"
                  : Http.isToken(mediaType().replace("/", "")) ? mediaType() : "something else")
              + ".");
    }
    try {
      return Json.parse(content());
    } catch (IllegalArgumentException e) {
      throw Errors.status(400, "The body was refused: " + e.getMessage() + ".");
    }
  }

  /** Every field of the query, with all its values. */
  public Map<String, List<String>> queryFields() {
    if (queryFields == null) {
      queryFields =
          query().isEmpty() ? Map.of() : Collections.unmodifiableMap(fields(query(), 414, "query"));
    }
    return queryFields;
  }

  /** Every field of a form, with all its values. In web.py an upload is one too, as text. */
  public Map<String, List<String>> formFields() {
    if (formFields == null) {
      boolean encoded = mediaType().equals("application/x-www-form-urlencoded");
      Map<String, List<String>> fields =
          encoded ? fields(text(), 413, "form") : new LinkedHashMap<>();
      for (Input.Part part : parts()) {
        if (codec.isField(part)) {
          String text = UTF_8.decode(part.content().duplicate()).toString();
          fields.computeIfAbsent(part.name(), unused -> new ArrayList<>()).add(text);
        }
      }
      formFields = Collections.unmodifiableMap(fields);
    }
    return formFields;
  }

  /** The file sent in a field, or null. Of several, Flask takes the first and web.py the last. */
  public @Nullable Upload file(String field) {
    return codec
        .upload(method, parts().stream().filter(part -> part.name().equals(field)))
        .map(
            part ->
                new Upload(
                    requireNonNull(part.fileName()),
                    part.type(),
                    part.content().asReadOnlyBuffer()))
        .orElse(null);
  }

  /** Puts a line in the trace. For middleware, which has no {@link Ctx}. */
  public void log(String text) {
    Exchange exchange = Exchange.of(this);
    if (exchange != null) {
      exchange.steps.log(text);
    }
  }

  @Override
  public String toString() {
    return method + " " + path;
  }

  private Map<String, List<String>> fields(String encoded, int refusal, String what) {
    Map<String, List<String>> fields = Input.fields(encoded, codec::field);
    if (fields == null) {
      throw Errors.status(refusal, "The " + what + " has more than the limit of 100,000 fields.");
    }
    return fields;
  }

  private List<Input.Part> parts() {
    if (parts == null) {
      try {
        boolean multipart = mediaType().equals("multipart/form-data");
        parts =
            multipart ? Input.parts(requireNonNull(header("Content-Type")), content()) : List.of();
      } catch (IllegalArgumentException e) {
        throw Errors.status(400, "The multipart body is malformed.");
      }
    }
    return parts;
  }

  private String mediaType() {
    String type = requireNonNullElse(header("Content-Type"), "");
    return type.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
  }

  Request copy(String prefix, long newId) {
    return new Request(
        this,
        headers,
        body,
        scheme,
        homepath + prefix,
        path.substring(prefix.length()),
        codec,
        newId);
  }

  Request readWith(Codec other, int limit) {
    if (other.equals(codec) && limit == bodyLimit) {
      return this;
    }
    Request copy = new Request(this, headers, body, scheme, homepath, path, other, id);
    copy.bodyLimit = limit;
    return copy;
  }

  /** As in Flask, a body that is too large is an error only for code that asks for it. */
  private byte[] content() {
    if (body.length > bodyLimit) {
      throw Errors.status(
          413,
          "The body has " + body.length + " bytes, and MAX_CONTENT_LENGTH is " + bodyLimit + ".");
    }
    return body;
  }
}
