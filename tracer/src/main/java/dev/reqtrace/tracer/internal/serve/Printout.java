package dev.reqtrace.tracer.internal.serve;

import dev.reqtrace.tracer.internal.facts.Crash;
import dev.reqtrace.tracer.internal.facts.PageFiles;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.view.Brief;
import dev.reqtrace.tracer.internal.view.Tree;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.List;

/** What the terminal shows of a request that came from the network. */
public final class Printout {
  private Printout() {}

  /** A page's file takes one line, below the page's own tree. */
  public static boolean isOneLine(Trace trace, Tree.Extent extent) {
    return extent == Tree.Extent.FOLDED && PageFiles.belongsToAPage(trace);
  }

  /**
   * One at a time, or a file would be printed while its page's tree is still being drawn. {@code
   * link} leads to the trace in the viewer.
   */
  public static synchronized void print(
      Trace trace, Tree.Extent extent, boolean isBrief, String link, Out out) {
    Style style = out.style();
    if (isOneLine(trace, extent)) {
      out.lines(
          List.of(
              style.paint(Ink.DIM, style.fit("   + " + Phrases.headline(trace), style.width()))));
      return;
    }
    List<String> lines =
        new ArrayList<>(new Tree(style, extent).lines(isBrief ? Brief.of(trace) : trace));
    Crash crash = Crash.of(trace);
    if (crash != null) {
      lines.add(style.paint(Ink.RED, "See where it threw: ") + link + "/" + crash.stop());
    }
    out.lines(lines);
  }
}
