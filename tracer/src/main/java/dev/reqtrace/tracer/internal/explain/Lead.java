package dev.reqtrace.tracer.internal.explain;

import dev.reqtrace.app.events.Source;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where to look for what a finding says.
 *
 * @param trace the request, which may be an earlier one than was asked about
 * @param stop the stop before the row that it is about
 * @param place the line that decided, if one is known
 */
public record Lead(Trace trace, int stop, @Nullable Source place) {
  /** Null if none of these traces has the finding's row. */
  @SuppressWarnings("ReferenceEquality") // Two rows can be equal.
  static @Nullable Lead of(Finding finding, List<Trace> traces) {
    for (Trace trace : traces) {
      List<Span> spans = trace.spans();
      for (int stop = 0; stop < spans.size(); stop++) {
        if (spans.get(stop) == finding.span()) {
          return new Lead(trace, stop, finding.place());
        }
      }
    }
    return null;
  }

  /** What follows the # in the viewer's address. */
  public String link() {
    return trace.id() + (stop == 0 ? "" : "/" + stop + (place == null ? "" : "/" + place.line()));
  }
}
