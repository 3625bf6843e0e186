package dev.reqtrace.tracer.internal.explain;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.internal.report.Slot;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.RequestState;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The story of the session and the cookies in one request. */
final class WhySession {
  private final Trace trace;
  private final List<Span> spans;

  WhySession(Trace trace) {
    this.trace = trace;
    spans = trace.spans();
  }

  List<String> session() {
    List<String> story = new ArrayList<>();
    for (Span span : spans) {
      if (span.name().equals("open session") || span.name().equals("save session")) {
        story.add(
            (span.name().startsWith("open") ? "On the way in: " : "On the way out: ")
                + Phrases.outcome(span)
                + ".");
      }
    }
    if (story.isEmpty()) {
      return List.of(
          "No session was opened: "
              + requireNonNullElse(
                  new Skips(trace).ofStage("load"),
                  "in web.py that needs a session processor, and none ran")
              + ".");
    }
    List<String> changes =
        spans.stream()
            .filter(span -> !span.name().equals("open session"))
            .flatMap(
                span ->
                    span.changes().stream()
                        .filter(c -> c.key().startsWith("session."))
                        .map(c -> span.name() + ": " + Phrases.change(c, false)))
            .limit(8)
            .toList();
    story.add(
        1,
        changes.isEmpty()
            ? "Nothing changed it."
            : "It was changed by " + String.join("; ", changes) + ".");
    story.addAll(notes());
    return story;
  }

  List<String> cookies() {
    List<String> story = new ArrayList<>();
    Set<String> came = RequestState.cookies(trace).keySet();
    story.add(
        came.isEmpty()
            ? "No cookie came with the request. A browser sends one only to the host and path that it was set for, and a Secure one only over https."
            : "The request came with " + String.join(", ", came) + ".");
    for (String line : trace.response().header("Set-Cookie")) {
      String options = line.contains(";") ? ", with" + line.substring(line.indexOf(';') + 1) : "";
      story.add(
          "The response "
              + (line.matches("[^=]*=;.*") ? "deletes " : "sets ")
              + line.split("=", 2)[0]
              + options
              + "."
              + (options.matches("(?i).*path=/[^;].*")
                  ? " It will not be sent outside that path."
                  : ""));
    }
    if (trace.response().header("Set-Cookie").isEmpty() && trace.status() != 0) {
      story.add(
          "The response sets no cookie"
              + spans.stream()
                  .filter(span -> span.name().equals("save session"))
                  .map(span -> " (the session: " + Phrases.outcome(span) + ")")
                  .findFirst()
                  .orElse("")
              + ".");
    }
    story.addAll(notes());
    return story;
  }

  private List<String> notes() {
    return spans.stream()
        .flatMap(span -> Facts.of(span).in(Slot.TRAP).stream())
        .filter(trap -> trap.code().name().matches(".*(SESSION|COOKIE).*"))
        .map(trap -> trap.words(Slot.TRAP))
        .distinct()
        .map(trap -> "Note: " + trap + ".")
        .toList();
  }
}
