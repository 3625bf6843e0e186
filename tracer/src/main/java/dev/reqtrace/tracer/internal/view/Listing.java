package dev.reqtrace.tracer.internal.view;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.trace.Excerpt;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Numbered lines of source. */
public final class Listing {
  private Listing() {}

  /** The lines less their common indent. The one with the marked number gets an arrow. */
  public static List<String> of(List<Excerpt.Line> lines, int marked, Style style) {
    int indent =
        lines.stream()
            .filter(line -> !line.text().isBlank())
            .mapToInt(line -> line.text().length() - line.text().stripLeading().length())
            .min()
            .orElse(0);
    List<String> out = new ArrayList<>();
    for (Excerpt.Line line : lines) {
      String number =
          String.format(
              Locale.ROOT, "%s%4d │ ", line.number() == marked ? "▶" : " ", line.number());
      String code = line.text().isBlank() ? "" : line.text().substring(indent).replace("\t", "  ");
      out.add(
          style.paint(Ink.DIM, style.safe(number))
              + style.fit(code, style.width() - number.length()));
    }
    return out;
  }

  /** The code of the innermost span that has any, or none. */
  public static Optional<Excerpt> innermost(Trace trace, List<Span> stack) {
    for (int i = stack.size() - 1; i >= 0; i--) {
      Span span = stack.get(i);
      if (span.kind() != Kind.LOG) {
        return trace.excerpts().stream()
            .filter(e -> e.source().equals(span.step().source()))
            .findFirst();
      }
    }
    return Optional.empty();
  }
}
