package dev.reqtrace.tracer.internal.view;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.report.Fact;
import dev.reqtrace.app.internal.report.Notes;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.Repeats;
import dev.reqtrace.tracer.internal.facts.Spans;
import dev.reqtrace.tracer.internal.facts.TracerCode;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.trace.Change;
import dev.reqtrace.tracer.trace.Outcome;
import dev.reqtrace.tracer.trace.Span;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Splits what a span did by when it did it, so that a tree can be read downwards in time. */
public final class SpanParts {
  private static final Set<String> WRAPPERS = Set.of("middleware", "processor", "decorator");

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

  /** The row that stands below the first turn of a run, in place of the others. */
  public static Span fold(Span parent, Repeats.Run run) {
    List<String> names =
        parent.children().subList(run.start(), run.start() + run.period()).stream()
            .map(
                span ->
                    span.kind() == Kind.LOG
                        ? "log"
                        : Spans.isSql(span) ? Text.firstWord(span.name()).word() : span.name())
            .toList();
    String what =
        names.size() > 4 ? names.size() + " steps from " + names.get(0) : String.join(", ", names);
    Fact fact =
        (run.valuesDiffer() ? TracerCode.REPEATED_WITH_OTHER_VALUES : TracerCode.REPEATED).of(what);
    return new Span(
        new Step(Kind.SPAN, "… " + run.count() + " times in all", null, null),
        Outcome.OK,
        null,
        0,
        run.nanos(),
        new Notes(Map.of(), List.of(fact), null, List.of()),
        List.of(),
        List.of(),
        List.of());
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
