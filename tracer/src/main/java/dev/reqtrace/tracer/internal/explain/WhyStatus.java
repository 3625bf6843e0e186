package dev.reqtrace.tracer.internal.explain;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.internal.report.Fact;
import dev.reqtrace.app.internal.report.Notes;
import dev.reqtrace.app.internal.report.Slot;
import dev.reqtrace.app.internal.report.Thrown;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.Spans;
import dev.reqtrace.tracer.internal.facts.TracerCode;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.words.Places;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The chain of answers and errors that led to a response's status. */
final class WhyStatus {
  private static final int MAX_LINKS = 12;

  private final Trace trace;
  private final Places places;
  private final List<String> chain = new ArrayList<>();

  WhyStatus(Trace trace, Places places) {
    this.trace = trace;
    this.places = places;
    collect(trace.root());
  }

  String answer(String asked) {
    String status = Integer.toString(trace.status());
    String lead =
        "The status is "
            + status
            + (asked.equals("status") || asked.equals(status) ? "" : ", not " + asked);
    return lead
        + ": "
        + (chain.isEmpty() ? "nothing set another status" : String.join("; then ", chain))
        + ".";
  }

  /** In the order in which things ended, since that is when they answer or throw. */
  private void collect(Span span) {
    // web.py makes the page for a 404 as part of throwing it, so there the throw comes first.
    int before = span.children().size();
    while (before > 0
        && Facts.threw(span, Thrown.Kind.STATUS)
        && isAnErrorPage(span.children().get(before - 1))) {
      before--;
    }
    span.children().subList(0, before).forEach(this::collect);
    String link = link(span, Facts.of(span));
    if (!link.isEmpty() && chain.size() < MAX_LINKS) {
      chain.add(link);
    }
    span.children().subList(before, span.children().size()).forEach(this::collect);
  }

  private static boolean isAnErrorPage(Span span) {
    return (span.kind() == Kind.STEP && span.name().equals("handle error"))
        || "not_found".equals(span.step().role());
  }

  private String link(Span span, Notes notes) {
    String who = places.named(span);
    String result = Style.PLAIN.fit(span.attribute("result"), 40);
    Fact set = notes.find(TracerCode.STATUS_SET).orElse(null);
    if (notes.has(Slot.MISS)) {
      return "match found that "
          + notes.words(Slot.MISS)
          + Facts.candidates(span).stream()
              .filter(c -> c.near() && !c.won())
              .limit(3)
              .map(c -> " (" + c.label() + ": " + c.reason() + ")")
              .collect(joining());
    }
    if (notes.error != null) {
      return threw(span, places);
    }
    if (set != null && (span.step().role() != null || span.kind() == Kind.SPAN)) {
      return (set.text("how").equals("returned") && !result.isEmpty())
              || result.startsWith(set.text("status"))
          ? who + " answered " + result
          : who + " set the status to " + set.text("status");
    }
    if (span.kind() == Kind.CALL
        && !result.isEmpty()
        && !Spans.passesOn(span)
        && !notes.has(Slot.TRAP)
        && !"context_processor".equals(span.step().role())) {
      return who + " answered " + result;
    }
    if (span.name().matches("make_response|processors") && notes.has(Slot.TRAP)) {
      return notes.words(Slot.TRAP);
    }
    if (span.kind() == Kind.STEP && span.name().matches("handle error|server error")) {
      boolean wasHandled = span.children().stream().anyMatch(child -> child.kind() == Kind.CALL);
      return notes.words(wasHandled ? Slot.TRAP : Slot.SUMMARY);
    }
    if (set != null && span.name().equals("send")) {
      return Stream.of(notes.words(Slot.SUMMARY), notes.words(Slot.TRAP))
          .filter(words -> !words.isEmpty())
          .collect(joining(": ", "the server sent ", ""));
    }
    return span.kind() == Kind.STAGE && span.name().equals("delegate")
        ? notes.words(Slot.SUMMARY)
        : "";
  }

  static String threw(Span span, Places places) {
    Thrown error = requireNonNull(Facts.error(span));
    return places.named(span.name(), error.origin() == null ? span.step().source() : error.origin())
        + " threw "
        + error.briefly();
  }
}
