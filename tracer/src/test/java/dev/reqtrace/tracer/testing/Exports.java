package dev.reqtrace.tracer.testing;

import dev.reqtrace.tracer.internal.export.Format;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.trace.Trace;
import java.util.List;

/** An export as text. */
public final class Exports {
  private Exports() {}

  public static String masked(Format format, Trace trace) {
    return format.of(trace, List.of(), false, Style.PLAIN).asText();
  }
}
