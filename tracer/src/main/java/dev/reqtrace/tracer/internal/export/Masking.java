package dev.reqtrace.tracer.internal.export;

import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.Headers;
import dev.reqtrace.app.events.Candidate;
import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Step;
import dev.reqtrace.tracer.trace.Body;
import dev.reqtrace.tracer.trace.Change;
import dev.reqtrace.tracer.trace.Excerpt;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Makes a trace fit to hand out. Each secret is masked where it is known by its name, and then
 * wherever else its value turns up: in a log line, a result, the page that echoes it.
 */
public final class Masking {
  /** A value shorter than this is masked only as a whole word, or it would eat other words. */
  private static final int DISTINCTIVE = 7;

  /**
   * Searching costs secrets times text, so a body with thousands of them is masked by name only.
   */
  private static final int MAX_SEARCHED = 500;

  private final List<String> secrets;

  private Masking(Trace trace) {
    secrets = new Secrets(trace).values().stream().limit(MAX_SEARCHED).toList();
  }

  public static Trace apply(Trace trace) {
    Masking masking = new Masking(trace);
    Trace.Asked request = trace.request();
    Trace.Answered response = trace.response();
    return new Trace(
        trace.id(),
        trace.app(),
        trace.dialect(),
        trace.startedAt(),
        new Trace.Asked(
            request.method(),
            masking.text(request.target()),
            masking.headers(request.headers()),
            masking.body(request.body())),
        new Trace.Answered(
            response.status(), masking.headers(response.headers()), masking.body(response.body())),
        masking.span(trace.root()),
        trace.registered(),
        trace.excerpts().stream().map(masking::excerpt).toList());
  }

  private List<Headers.Header> headers(List<Headers.Header> headers) {
    return headers.stream()
        .map(h -> new Headers.Header(h.name(), header(h.name(), h.value())))
        .toList();
  }

  private String header(String name, String value) {
    return values(Secrets.header(name, value, secret -> Secrets.MASK));
  }

  private Body body(Body body) {
    return new Body(text(body.text()), body.size(), body.binary(), body.cut());
  }

  private Span span(Span span) {
    Step step = span.step();
    if (span.kind() == Kind.LOG || span.kind() == Kind.SPAN || span.kind() == Kind.REQUEST) {
      step = new Step(step.kind(), text(step.name()), step.role(), step.source());
    }
    Map<String, String> attributes = new HashMap<>();
    span.attributes().forEach((key, value) -> attributes.put(key, text(value)));
    List<Span> children = new ArrayList<>();
    for (Span child : span.children()) {
      children.add(span(child));
    }
    return new Span(
        step,
        span.outcome(),
        span.reason(),
        span.startNanos(),
        span.durationNanos(),
        attributes,
        span.changes().stream()
            .map(
                c ->
                    new Change(
                        c.key(),
                        state(c.key(), c.before()),
                        state(c.key(), c.after()),
                        c.afterChildren()))
            .toList(),
        span.candidates().stream()
            .map(
                c ->
                    new Candidate(
                        c.name(), c.label(), c.source(), c.won(), c.near(), values(c.reason())))
            .toList(),
        children);
  }

  private @Nullable String state(String key, @Nullable String value) {
    if (value == null) {
      return null;
    }
    if (key.startsWith("header.")) {
      return value
          .lines()
          .map(line -> header(key.substring("header.".length()), line))
          .collect(joining("\n"));
    }
    return Secrets.isSecretName(key) ? Secrets.MASK : text(value);
  }

  private Excerpt excerpt(Excerpt excerpt) {
    return new Excerpt(
        excerpt.source(),
        excerpt.lines().stream()
            .map(line -> new Excerpt.Line(line.number(), values(line.text())))
            .toList());
  }

  private String text(String text) {
    return Secrets.fields(values(text), secret -> Secrets.MASK);
  }

  private String values(String text) {
    for (String secret : secrets) {
      if (secret.length() >= DISTINCTIVE) {
        text = withoutCutOff(text.replace(secret, Secrets.MASK), secret);
      } else if (text.contains(secret)) {
        text =
            text.replaceAll(
                "(?<!\\p{Alnum})" + Pattern.quote(secret) + "(?!\\p{Alnum})", Secrets.MASK);
      }
    }
    return text;
  }

  /** A long value may have been cut short in the middle of a secret. */
  private static String withoutCutOff(String text, String secret) {
    int cut = text.lastIndexOf('…');
    int start = cut < 0 ? -1 : text.lastIndexOf(secret.substring(0, DISTINCTIVE), cut);
    boolean cutOff = start >= 0 && secret.startsWith(text.substring(start, cut));
    return cutOff ? text.substring(0, start) + Secrets.MASK + text.substring(cut) : text;
  }
}
