package dev.reqtrace.tracer.internal.site;

import dev.reqtrace.tracer.internal.export.ViewerPage;
import dev.reqtrace.tracer.internal.io.Content;
import dev.reqtrace.tracer.internal.json.Pauses;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.view.Brief;
import dev.reqtrace.tracer.internal.view.Phrases;
import dev.reqtrace.tracer.internal.view.Tree;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The traces of one lesson. Each gets a page of the viewer, which the lesson shows in a frame. */
final class TracePages {
  private final String lessonPage;
  private final UnaryOperator<Trace> shown;
  private final List<Trace> traces = new ArrayList<>();

  TracePages(String lessonPage, UnaryOperator<Trace> shown) {
    this.lessonPage = lessonPage;
    this.shown = shown;
  }

  /** Returns its place in the lesson. A brief tree comes first, since the lesson asked for one. */
  String add(Trace trace, boolean isBrief) {
    traces.add(trace);
    Trace visible = shown.apply(trace);
    String address = file(traces.size() - 1) + "?picture=" + mostTelling(trace);
    String headline = Style.PLAIN.fit(Phrases.headline(visible), 70);
    String tree =
        Html.pre(
            "terminal",
            String.join("\n", new Tree(Style.PLAIN).lines(isBrief ? Brief.of(visible) : visible)));
    String stepper =
        Html.details(
            "trace",
            "Step through " + headline,
            !isBrief,
            "<iframe loading=\"lazy\" src=\""
                + address
                + "\" title=\""
                + Html.text("Trace " + traces.size() + ": " + headline)
                + "\"></iframe>\n<a href=\""
                + address
                + "\">Open it on its own</a>\n");
    return isBrief
        ? tree + stepper
        : stepper + Html.details("tree", "The same as text", false, tree);
  }

  private String file(int index) {
    return "traces/" + lessonPage + "." + (index + 1) + ".html";
  }

  private static String mostTelling(Trace trace) {
    boolean hasCookies =
        !trace.response().header("Set-Cookie").isEmpty()
            || trace.request().headers().stream()
                .anyMatch(header -> header.name().equalsIgnoreCase("Cookie"));
    boolean movesContexts =
        !Pauses.of(trace).isEmpty() || trace.find("push app context").isPresent();
    return movesContexts ? "Contexts" : hasCookies ? "Browser" : "Onion";
  }

  /** Only now, since a request may overlap with one that ended after it. */
  void writeTo(Map<String, Content> files) {
    for (int i = 0; i < traces.size(); i++) {
      files.put(
          file(i),
          ViewerPage.linked(ViewerPage.data(traces.get(i), traces, shown), Html.GENERATOR));
    }
  }
}
