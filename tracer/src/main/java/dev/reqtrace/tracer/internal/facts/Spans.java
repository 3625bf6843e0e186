package dev.reqtrace.tracer.internal.facts;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Source;
import dev.reqtrace.app.internal.report.Fact;
import dev.reqtrace.app.internal.report.Notes;
import dev.reqtrace.tracer.trace.Change;
import dev.reqtrace.tracer.trace.Excerpt;
import dev.reqtrace.tracer.trace.Outcome;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Questions about a span, and copies of a part of one. */
public final class Spans {
  private static final Pattern STATEMENT =
      Pattern.compile("(SELECT|INSERT|UPDATE|DELETE)\\s|(?is:select\\s.*\\sfrom\\s)");

  private Spans() {}

  public static boolean isRoute(Span span) {
    return "route".equals(span.step().role());
  }

  /** The source of the span's function. Empty if the trace does not have it. */
  public static List<Excerpt.Line> sourceLines(Span span, Trace trace) {
    return trace.excerpts().stream()
        .filter(excerpt -> excerpt.source().equals(span.step().source()))
        .flatMap(excerpt -> excerpt.lines().stream())
        .toList();
  }

  /** Whether it is a call of a function in a Python app's own files. */
  public static boolean isOwnFunction(Span span) {
    Source source = span.step().source();
    return span.ran()
        && source != null
        && source.file().endsWith(".py")
        && !source.file().startsWith("site-packages/");
  }

  /**
   * The facts that arose on a function's own lines and can answer a question, with those of the
   * libraries' rows inside.
   */
  public static List<Fact> factsOfItsLines(Span function) {
    return Stream.concat(
            Facts.of(function).facts.stream()
                .filter(fact -> fact.line() > 0 && fact.code().wording().weight > 0),
            function.children().stream()
                .filter(child -> !isOwnFunction(child))
                .flatMap(child -> factsOfItsLines(child).stream()))
        .toList();
  }

  /** A Java app shows a statement by naming a span after it. */
  public static boolean isSql(Span span) {
    return "sql".equals(span.step().role())
        || (span.kind() == Kind.SPAN && STATEMENT.matcher(span.name()).lookingAt());
  }

  /** Whether a wrapper only handed back what it got from inside, which need not be said twice. */
  public static boolean passesOn(Span span) {
    if (span.children().isEmpty() || isRoute(span)) {
      return false;
    }
    List<Span> inside = span.withDescendants();
    return inside.subList(1, inside.size()).stream()
        .anyMatch(s -> s.attribute("result").equals(span.attribute("result")));
  }

  public static Trace withRoot(Trace trace, Span root) {
    return new Trace(
        trace.id(),
        trace.app(),
        trace.dialect(),
        trace.startedAt(),
        trace.request(),
        trace.response(),
        root,
        trace.registered(),
        trace.excerpts());
  }

  public static Span with(Span span, Notes attributes, List<Change> changes, List<Span> children) {
    return new Span(
        span.step(),
        span.outcome(),
        span.reason(),
        span.startNanos(),
        span.durationNanos(),
        attributes,
        changes,
        span.candidates(),
        children);
  }

  /** A negative duration tells the tree to give the row no time. */
  public static Span untimed(
      Span span, Notes attributes, List<Change> changes, List<Span> children) {
    return new Span(
        span.step(),
        Outcome.OK,
        null,
        span.startNanos(),
        -1,
        attributes,
        changes,
        List.of(),
        children);
  }
}
