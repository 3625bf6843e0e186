package dev.reqtrace.tracer.internal.view;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.trace.Excerpt;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Numbered lines of source. */
public final class Listing {
  private Listing() {}

  /** The lines, wrapped where too long. The one with the marked number gets an arrow. */
  public static List<String> of(List<Excerpt.Line> lines, int marked, Style style) {
    List<String> out = new ArrayList<>();
    int margin = 0;
    int least =
        lines.stream()
            .filter(line -> !line.text().isBlank())
            .mapToInt(
                line -> line.text().replace("\t", "  ").indexOf(line.text().strip().charAt(0)))
            .min()
            .orElse(0);
    int previous = -1;
    boolean opensABlock = false;
    for (Excerpt.Line line : lines) {
      String text = line.text().replace("\t", "  ");
      int indent = text.length() - text.stripLeading().length();
      // Each stretch starts at the left, but for the body of a def whose docstring is left out.
      margin =
          line.number() == previous + 1 || opensABlock
              ? margin
              : previous < 0 && lines.get(lines.size() - 1).number() - line.number() < lines.size()
                  ? least
                  : indent;
      previous = line.number();
      opensABlock = text.endsWith(":");
      String lead =
          style.safe(
              String.format(
                  Locale.ROOT, "%s%4d │ ", line.number() == marked ? "▶" : " ", line.number()));
      String spaces = " ".repeat(Math.min(Math.max(0, indent - margin), style.width() / 3));
      for (String part :
          Text.wrap(style.safe(text.strip()), style.width() - lead.length() - spaces.length())) {
        out.add(style.paint(Ink.DIM, lead) + spaces + part);
        lead = style.safe("      │ ");
      }
    }
    return out;
  }

  /** A whole file. */
  public static List<Excerpt.Line> numbered(List<String> file) {
    return IntStream.range(0, file.size())
        .mapToObj(i -> new Excerpt.Line(i + 1, file.get(i)))
        .toList();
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
