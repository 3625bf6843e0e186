package dev.reqtrace.tracer.internal.facts;

import dev.reqtrace.app.internal.report.Thrown;
import dev.reqtrace.tracer.trace.Excerpt;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An exception that is no HTTP status, and the stop before the span in which it began. */
public record Crash(Span span, int stop) {
  /** The first in the trace, or null. */
  public static @Nullable Crash of(Trace trace) {
    List<Span> spans = trace.spans();
    for (int stop = 0; stop < spans.size(); stop++) {
      Thrown error = Facts.error(spans.get(stop));
      if (error != null && error.kind() != Thrown.Kind.STATUS) {
        return new Crash(spans.get(stop), stop);
      }
    }
    return null;
  }

  /** The lines around the one that threw in this span. */
  public static Optional<Excerpt> code(Trace trace, Span span) {
    Thrown error = Facts.error(span);
    return trace.excerpts().stream()
        .filter(one -> error != null && one.source().equals(error.origin()))
        .findFirst();
  }
}
