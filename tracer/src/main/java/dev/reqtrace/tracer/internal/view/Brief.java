package dev.reqtrace.tracer.internal.view;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.internal.report.Fact;
import dev.reqtrace.app.internal.report.Notes;
import dev.reqtrace.app.internal.report.Slot;
import dev.reqtrace.app.internal.report.Thrown;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.Spans;
import dev.reqtrace.tracer.internal.facts.TracerCode;
import dev.reqtrace.tracer.trace.Change;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A trace cut down to the app's own functions, skips and traps. */
public final class Brief {
  private Brief() {}

  public static Trace of(Trace trace) {
    return Spans.withRoot(trace, pruned(trace.root()));
  }

  public static boolean matters(Span span) {
    if (span.name().equals("delegate") && Facts.threw(span, Thrown.Kind.STATUS)) {
      return false; // It only throws the miss, which has a row already.
    }
    boolean isTheApps =
        span.kind() == Kind.CALL || span.kind() == Kind.SPAN || span.kind() == Kind.LOG;
    return isTheApps
        || (!span.ran() && span.name().equals("delegate"))
        || Facts.error(span) != null
        || Stream.of(Slot.TRAP, Slot.MISS, Slot.INTERVENTION).anyMatch(Facts.of(span)::has);
  }

  /** The children of a row that goes take its place. */
  private static Span pruned(Span span) {
    List<Span> children = new ArrayList<>();
    int[] keptBefore = new int[span.children().size() + 1];
    for (int i = 0; i < span.children().size(); i++) {
      Span child = pruned(span.children().get(i));
      children.addAll(matters(child) ? List.of(child) : child.children());
      keptBefore[i + 1] = children.size();
    }
    List<Change> changes =
        span.changes().stream()
            .map(
                c ->
                    new Change(
                        c.key(),
                        c.before(),
                        c.after(),
                        keptBefore[
                            Math.max(0, Math.min(c.afterChildren(), span.children().size()))]))
            .toList();
    Notes notes = Facts.of(span);
    if (notes.has(Slot.MISS)) { // Not "kept for later", since the row that throws it is gone.
      List<Fact> facts = new ArrayList<>(notes.facts);
      facts.add(TracerCode.MISSED.of(notes.in(Slot.MISS).get(0)));
      notes = new Notes(notes.values, facts, notes.error, notes.verdicts);
    }
    return Spans.with(span, notes, changes, children);
  }
}
