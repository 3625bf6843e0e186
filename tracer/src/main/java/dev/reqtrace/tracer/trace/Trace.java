package dev.reqtrace.tracer.trace;

import dev.reqtrace.app.Headers;
import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Registration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * Everything that happened to one request.
 *
 * @param id 32 hexadecimal digits
 * @param app the name it was loaded by
 * @param dialect {@code flask} or {@code webpy}
 * @param startedAt when the request came in
 * @param request what was asked
 * @param response what was sent back
 * @param root the span that holds all others
 * @param registered every route and hook of the app, whether it ran or not
 * @param excerpts the app's source for the spans that have one
 */
public record Trace(
    String id,
    String app,
    String dialect,
    Instant startedAt,
    Asked request,
    Answered response,
    Span root,
    List<Registration> registered,
    List<Excerpt> excerpts) {

  /** Copies the lists. */
  public Trace {
    registered = List.copyOf(registered);
    excerpts = List.copyOf(excerpts);
  }

  /**
   * A request as the app received it.
   *
   * @param method such as {@code GET}
   * @param target path and query
   * @param headers in order
   * @param body what was kept of it
   */
  public record Asked(String method, String target, List<Headers.Header> headers, Body body) {
    /** Copies the list. */
    public Asked {
      headers = List.copyOf(headers);
    }
  }

  /**
   * A response as it was sent.
   *
   * @param status such as 200
   * @param headers in order
   * @param body what was kept of it
   */
  public record Answered(int status, List<Headers.Header> headers, Body body) {
    /** Copies the list. */
    public Answered {
      headers = List.copyOf(headers);
    }

    /** Every value of a header. */
    public List<String> header(String name) {
      return headers.stream()
          .filter(h -> h.name().equalsIgnoreCase(name))
          .map(Headers.Header::value)
          .toList();
    }
  }

  /** The response's status. */
  public int status() {
    return response.status;
  }

  /** Every span in the order in which it began, the root first. */
  public List<Span> spans() {
    return root.withDescendants();
  }

  /** The names of the app's functions, in the order in which they were entered. */
  public List<String> calls() {
    return spans().stream()
        .filter(span -> span.kind() == Kind.CALL && span.ran())
        .map(Span::name)
        .toList();
  }

  /** The names of the functions and stages that lost their turn. */
  public List<String> skipped() {
    return spans().stream().filter(span -> !span.ran()).map(Span::name).toList();
  }

  /** The first span of this name. */
  public Optional<Span> find(String name) {
    return spans().stream().filter(span -> span.name().equals(name)).findFirst();
  }
}
