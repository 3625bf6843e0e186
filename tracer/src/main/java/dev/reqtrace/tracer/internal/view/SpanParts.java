package dev.reqtrace.tracer.internal.view;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.report.Notes;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.Repeats;
import dev.reqtrace.tracer.internal.facts.Spans;
import dev.reqtrace.tracer.internal.facts.TracerCode;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.trace.Change;
import dev.reqtrace.tracer.trace.Outcome;
import dev.reqtrace.tracer.trace.Span;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Splits what a span did by when it did it, so that a tree can be read downwards in time. */
public final class SpanParts {
  private static final Set<String> WRAPPERS = Set.of("middleware", "processor", "decorator");

  private static final int MAX_NAMED = 4;

  private SpanParts() {}

  /** Only the app's own functions get a row for going on after a child. */
  private static boolean resumes(Span span) {
    return !span.children().isEmpty() && (span.kind() == Kind.CALL || span.kind() == Kind.SPAN);
  }

  private static boolean endsBelow(Span span) {
    return !span.children().isEmpty() && WRAPPERS.contains(String.valueOf(span.step().role()));
  }

  /** The span without what it did after its first child. */
  public static Span opening(Span span) {
    if (!resumes(span)) {
      return span;
    }
    Notes notes = Facts.of(span);
    Notes early = endsBelow(span) ? new Notes(Map.of(), notes.facts, null, notes.verdicts) : notes;
    return Spans.with(span, early, between(span, 0, 0), span.children());
  }

  /** What it did after at least {@code from} and at most {@code to} children; null if nothing. */
  public static @Nullable Span after(Span span, int from, int to) {
    if (!resumes(span)) {
      return null;
    }
    boolean ends = to == span.children().size() && endsBelow(span);
    boolean hasResult = ends && !span.attribute("result").isEmpty() && !Spans.passesOn(span);
    Notes late =
        new Notes(
            hasResult ? Map.of("result", span.attribute("result")) : Map.of(),
            List.of(),
            ends ? Facts.error(span) : null,
            List.of());
    List<Change> changes = between(span, from, to);
    return !hasResult && late.error == null && changes.isEmpty()
        ? null
        : Spans.untimed(span, late, changes, List.of());
  }

  /** The row that stands in place of a run. */
  public static Span fold(Span parent, Repeats.Run run) {
    Map<String, Long> counts =
        parent.children().subList(run.start(), run.end()).stream()
            .flatMap(child -> child.withDescendants().stream())
            .collect(groupingBy(SpanParts::shortName, LinkedHashMap::new, counting()));
    String what =
        counts.entrySet().stream()
            .limit(MAX_NAMED)
            .map(one -> one.getKey() + (counts.size() > 1 ? " (" + one.getValue() + ")" : ""))
            .collect(joining(", ", "", counts.size() > MAX_NAMED ? ", …" : ""));
    long rows = counts.values().stream().mapToLong(Long::longValue).sum();
    return new Span(
        new Step(Kind.SPAN, "… " + rows + " more rows", null, null),
        Outcome.OK,
        null,
        0,
        run.nanos(),
        new Notes(Map.of(), List.of(TracerCode.REPEATED.of(what)), null, List.of()),
        List.of(),
        List.of(),
        List.of());
  }

  private static String shortName(Span span) {
    return span.kind() == Kind.LOG
        ? "log"
        : Spans.isSql(span) ? Text.firstWord(span.name()).word() : span.name();
  }

  private static List<Change> between(Span span, int from, int to) {
    int first = countBefore(span.changes(), from);
    return span.changes().subList(first, Math.max(first, countBefore(span.changes(), to + 1)));
  }

  /** By halving, since changes are in time order and a function may have thousands. */
  private static int countBefore(List<Change> changes, int children) {
    int low = 0;
    for (int high = changes.size(); low < high; ) {
      int middle = (low + high) / 2;
      if (changes.get(middle).afterChildren() < children) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
