package dev.reqtrace.tracer.internal.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.Headers;
import dev.reqtrace.app.Request;
import dev.reqtrace.app.internal.http.Http;
import dev.reqtrace.app.internal.http.Urls;
import dev.reqtrace.tracer.internal.io.UserError;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The parts of a request as curl's options give them. It always goes to the loaded app. */
public final class RequestSpec {
  private static final int MAX_TARGET_LENGTH = 1 << 20;

  /** The options that are only on or off. */
  enum Switch {
    /** The line is a curl command, so curl's default headers and its rules for URLs apply. */
    CURL,
    FOLLOW,
    HEAD,
    DATA_IN_QUERY,
    NO_GLOBBING,
    PATH_AS_IS
  }

  private final Attachments attachments;
  private final RequestHeaders headers;
  private final CurlData data;
  private final Multipart parts;
  private final Set<Switch> switches = EnumSet.noneOf(Switch.class);
  private final List<String> words = new ArrayList<>();
  private @Nullable String method;
  private String url = "/";
  private @Nullable Request form;

  /** The folder is where {@code @file} is looked for. */
  public RequestSpec(Path folder) {
    attachments = new Attachments(folder);
    headers = new RequestHeaders(attachments);
    data = new CurlData(attachments);
    parts = new Multipart(attachments);
  }

  /** Takes a word that is no option. Together they are {@code [curl] [METHOD] TARGET}. */
  public void word(String word) {
    if (words.isEmpty() && RequestLine.isCurl(word)) {
      turnOn(Switch.CURL);
    } else {
      words.add(word);
    }
  }

  /** To be called after the last word and option. */
  public void readWords() {
    boolean onlyMethod =
        words.size() == 1 && RequestLine.METHODS.contains(words.get(0).toUpperCase(Locale.ROOT));
    if (words.isEmpty() || onlyMethod) {
      throw new UserError("a request needs a path, as in GET /");
    }
    url = words.get(words.size() - 1);
    if (words.size() > 1
        && RequestLine.isTarget(url)
        && RequestLine.isTarget(words.get(words.size() - 2))) {
      throw new UserError(
          "several URLs in one request are not supported; send '" + url + "' on a line of its own");
    }
    if (words.size() > 2 || (words.size() == 2 && !Http.isToken(words.get(0)))) {
      throw new UserError(
          "'"
              + url
              + "' is one word too many; write a space in a path as %20, and data as -d name=value");
    }
    if (words.size() == 2) {
      method = words.get(0).toUpperCase(Locale.ROOT);
    }
  }

  void method(String exactly) {
    method = exactly;
  }

  /** Makes this the request that a form was filled in for, in place of any options. */
  void submits(Request filled) {
    form = filled;
    turnOn(Switch.FOLLOW);
  }

  boolean isForm() {
    return form != null;
  }

  Attachments attachments() {
    return attachments;
  }

  RequestHeaders headers() {
    return headers;
  }

  CurlData data() {
    return data;
  }

  Multipart parts() {
    return parts;
  }

  void turnOn(Switch which) {
    switches.add(which);
  }

  public boolean follows() {
    return switches.contains(Switch.FOLLOW);
  }

  /** The method for every hop of a redirect, which is how curl takes {@code -X}; or null. */
  @Nullable String fixedMethod() {
    return switches.contains(Switch.CURL) ? method : null;
  }

  /** The files that the request was made from. */
  public List<Path> files() {
    return attachments.files();
  }

  public Request build() {
    if (form != null) {
      return form;
    }
    boolean hasBody =
        !parts.isEmpty() || (!data.isEmpty() && !switches.contains(Switch.DATA_IN_QUERY));
    boolean head = switches.contains(Switch.HEAD);
    if (!parts.isEmpty() && !data.isEmpty()) {
      throw new UserError("-F cannot be used with -d or --json: a request has one kind of body");
    }
    if (hasBody && head) {
      throw new UserError("-I cannot be used with a body; add -G to put the data in the query");
    }
    Url address = address();
    String target =
        switches.contains(Switch.CURL) ? address.barelyEncoded() : Urls.encodeUrl(address.target());
    try {
      Request request =
          Request.of(requireNonNullElse(method, head ? "HEAD" : hasBody ? "POST" : "GET"), target)
              .withScheme(address.scheme());
      addUsualHeaders(address, request.headers());
      return hasBody ? withBody(request) : withHeaders(request);
    } catch (IllegalArgumentException e) {
      throw new UserError(String.valueOf(e.getMessage()), e);
    }
  }

  private Url address() {
    boolean curl = switches.contains(Switch.CURL);
    if (!curl && !RequestLine.isTarget(url)) {
      throw new UserError("a target must start with a slash, and '" + url + "' does not");
    }
    Url address =
        Url.of(curl && !switches.contains(Switch.NO_GLOBBING) ? Url.withoutGlobbing(url) : url);
    if (curl && !switches.contains(Switch.PATH_AS_IS)) {
      address = address.withoutDotSegments();
    }
    byte[] query = switches.contains(Switch.DATA_IN_QUERY) ? data.bytes() : new byte[0];
    if (address.target().length() + query.length > MAX_TARGET_LENGTH) {
      throw new UserError("the path and query are longer than the limit of 1 MiB");
    }
    return address.withQuery(new String(query, UTF_8));
  }

  private void addUsualHeaders(Url address, Headers usual) {
    if (address.host() != null) {
      usual.set("Host", address.host());
    }
    String user = address.user();
    if (user != null) {
      usual.set(
          "Authorization",
          RequestHeaders.basic(Urls.decodePath(user.contains(":") ? user : user + ":")));
    }
    if (switches.contains(Switch.CURL)) {
      usual.set("User-Agent", "curl/8.0.0").set("Accept", "*/*");
    }
    if (data.isJson()) {
      usual.set("Content-Type", "application/json").set("Accept", "application/json");
    }
  }

  private Request withBody(Request bare) {
    if (parts.isEmpty()) {
      return withHeaders(
          bare.withBody(
              data.isJson() ? "application/json" : "application/x-www-form-urlencoded",
              data.bytes()));
    }
    String type = requireNonNullElse(headers.given("Content-Type"), "multipart/form-data");
    Request request =
        withHeaders(
            bare.withBody(
                type,
                parts.bytes(type.toLowerCase(Locale.ROOT).startsWith("multipart/form-data"))));
    request.headers().set("Content-Type", type + "; boundary=" + parts.boundary());
    return request;
  }

  private Request withHeaders(Request request) {
    String length = Integer.toString(request.body().remaining());
    String claimed = headers.given("Content-Length");
    if (switches.contains(Switch.CURL) && claimed != null && !claimed.equals(length)) {
      throw new UserError(
          "a Content-Length of "
              + claimed
              + " for a body of "
              + length
              + " bytes is not supported; leave that header out");
    }
    if (switches.contains(Switch.CURL) && headers.given("Transfer-Encoding") != null) {
      throw new UserError("a Transfer-Encoding header is not supported; leave it out");
    }
    headers.addTo(request.headers());
    return request;
  }
}
