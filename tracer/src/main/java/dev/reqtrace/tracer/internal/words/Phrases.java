package dev.reqtrace.tracer.internal.words;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.internal.http.Http;
import dev.reqtrace.app.internal.report.Describe;
import dev.reqtrace.app.internal.report.Notes;
import dev.reqtrace.app.internal.report.Slot;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.Spans;
import dev.reqtrace.tracer.trace.Change;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** The few words that every view uses for a span or a change. */
public final class Phrases {
  private Phrases() {}

  /** The request and its status: {@code GET / → 200 OK}. */
  public static String headline(Trace trace) {
    String request = trace.request().method() + " " + trace.request().target();
    String status =
        trace.root().children().stream()
            .map(span -> span.attribute("phrase"))
            .filter(phrase -> !phrase.isEmpty())
            .map(phrase -> trace.status() + " " + phrase)
            .findFirst()
            .orElse(Http.statusLine(trace.status()));
    return trace.status() == 0 ? request : request + " → " + status;
  }

  /** What came of a span: its summary, result or error, or why it was skipped. */
  public static String outcome(Span span) {
    Notes notes = Facts.of(span);
    if (!span.ran()) {
      return notes.words(Slot.SKIP);
    }
    StringJoiner words = new StringJoiner("; ");
    if (notes.has(Slot.SUMMARY)) {
      words.add(notes.words(Slot.SUMMARY));
    }
    if (notes.error != null) {
      words.add("threw " + notes.error.briefly());
    } else if (!span.attribute("result").isEmpty() && !Spans.passesOn(span)) {
      words.add("→ " + span.attribute("result"));
    }
    return words.toString();
  }

  /** {@code + g.db}, {@code ~ session.n = 2} or {@code - session.user}. */
  public static String change(Change change, boolean withHeaderValues) {
    String sign = change.after() == null ? "- " : change.before() == null ? "+ " : "~ ";
    boolean header = change.key().startsWith("header.");
    String key = header ? "header " + change.key().substring("header.".length()) : change.key();
    boolean bare = change.after() == null || (header && !withHeaderValues);
    return sign + key + (bare ? "" : " = " + change.after());
  }

  /** The changes worth a place in the tree. The framework's own bookkeeping is left to ctx. */
  public static List<Change> notable(Span span) {
    boolean framework = span.kind() == Kind.STAGE || span.kind() == Kind.STEP;
    return span.changes().stream()
        .filter(
            change ->
                !framework
                    || change.key().startsWith("session.")
                    || (change.key().equals("request.path") && change.before() != null))
        .toList();
  }

  /**
   * The app's frames when the span threw, innermost first: each a place, and a line for each local.
   */
  public static List<String> frames(Span span) {
    return Stream.iterate(1, n -> n + 1)
        .map(n -> span.attribute("frame." + n))
        .takeWhile(frame -> !frame.isEmpty())
        .toList();
  }

  /** {@code flask}, or for a real app {@code Flask 3.1.3}. */
  public static String framework(Trace trace) {
    String runtime = trace.root().attribute("runtime");
    return runtime.isEmpty() ? trace.dialect() : runtime.split(" on ", 2)[0];
  }

  /** An ORM lists every column, which would push the table and the condition out of sight. */
  public static String withoutColumns(String statement) {
    return statement.replaceFirst("(?i)(SELECT) (?!\\* )[^(]*? (FROM) ", "$1 … $2 ");
  }

  /** {@code 404 Not Found}. */
  public static String status(int code) {
    return Http.statusLine(code);
  }

  /** {@code 1 route} or {@code 2 routes}. */
  public static String count(long number, String noun) {
    return Describe.count(number, noun);
  }

  /** In quotes and cut short, as a trace has a text. */
  public static String quoted(String text) {
    return Describe.value(text);
  }

  public static String thrown(Throwable error) {
    return Describe.error(error);
  }
}
