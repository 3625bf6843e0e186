package dev.reqtrace.tracer.internal.serve;

import dev.reqtrace.tracer.internal.facts.Crash;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.List;

/** What the terminal shows of a request that came from the network. */
public final class Printout {
  private Printout() {}

  /** One line for a page's file, which comes just after the page's own tree. */
  public static List<String> ofAFile(Trace trace, Style style) {
    return List.of(
        style.paint(Ink.DIM, style.fit("   + " + Phrases.headline(trace), style.width())));
  }

  /** {@code link} leads to the trace in the viewer. */
  public static List<String> of(Trace trace, List<String> tree, String link, Style style) {
    Crash crash = Crash.of(trace);
    List<String> lines = new ArrayList<>(tree);
    if (crash != null) {
      lines.add(style.paint(Ink.RED, "See where it threw: ") + link + "/" + crash.stop());
    }
    return lines;
  }
}
