package dev.reqtrace.tracer.internal.serve;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.events.Source;
import dev.reqtrace.tracer.internal.explain.Lead;
import dev.reqtrace.tracer.internal.explain.WhyQuestion;
import dev.reqtrace.tracer.internal.facts.Spans;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.json.Documents;
import dev.reqtrace.tracer.internal.mask.Masking;
import dev.reqtrace.tracer.internal.record.RecentTraces;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The small bar on a page in the browser: what the request came to, with links to its trace. */
final class Toolbar {
  private static final int MAX_TEXT = 400;

  /** {@code code} is the line of source that the link leads to, or empty. */
  record Link(String text, String href, String code) {}

  /**
   * What toolbar.js shows.
   *
   * @param summary the links of the bar itself, the status first
   * @param warnings what {@code why} would point out, the likeliest first
   * @param hasFailed whether the status is an error
   */
  record Shown(List<Link> summary, List<Link> warnings, boolean hasFailed) {}

  private final String viewer;
  private final RecentTraces traces;
  private final UnaryOperator<Trace> masking;

  /** {@code viewer} is the address that a trace's id is added to. */
  Toolbar(String viewer, RecentTraces traces, boolean reveal) {
    this.viewer = viewer;
    this.traces = traces;
    masking = Masking.unless(reveal);
  }

  /** All in ASCII, so that it reads the same in any encoding of the page. */
  String script(Trace trace, String appWarning) {
    String json = Documents.inPage(shown(trace, appWarning)).asText();
    String script = requireNonNull(Disk.resource("dev/reqtrace/tracer/toolbar.js"));
    return ("{" + script + "showToolbar(" + json + ");}")
        .chars()
        .mapToObj(c -> c < 128 ? Character.toString(c) : "\\u%04x".formatted(c))
        .collect(joining());
  }

  private Shown shown(Trace original, String appWarning) {
    // An older request is not this page's business, unless it redirected here.
    List<Trace> redirects =
        WhyQuestion.redirectsTo(original, WhyQuestion.earlier(original, traces.traces())).stream()
            .map(masking)
            .toList();
    Trace trace = masking.apply(original);
    List<Link> warnings = new ArrayList<>();
    if (!appWarning.isEmpty()) {
      warnings.add(link(appWarning, null, trace));
    }
    new WhyQuestion(trace, redirects)
        .unusual()
        .forEach(one -> warnings.add(link(one.text(), one.lead(), trace)));

    List<Link> summary = new ArrayList<>();
    summary.add(link(Phrases.status(trace.status()), null, trace));
    List<Span> spans = trace.spans();
    List<Integer> handlers = stops(spans, Spans::isRoute);
    if (!handlers.isEmpty()) {
      Lead decision = WhyQuestion.decision(trace);
      Lead lead = decision.stop() > 0 ? decision : new Lead(trace, handlers.get(0), null);
      summary.add(link(spans.get(handlers.get(0)).name(), lead, trace));
    }
    List<Integer> queries = stops(spans, Spans::isSql);
    if (!queries.isEmpty()) {
      String count = queries.size() + (queries.size() == 1 ? " query" : " queries");
      summary.add(link(count, new Lead(trace, queries.get(0), null), trace));
    }
    String count = Phrases.count(warnings.size(), "warning");
    summary.add(
        warnings.isEmpty() ? link(count, null, trace) : new Link(count, warnings.get(0).href, ""));
    for (Trace before : redirects) {
      String request = before.request().method() + " " + before.request().target();
      String words = "← " + before.status() + " from " + Style.PLAIN.fit(request, 40);
      summary.add(link(words, WhyQuestion.decision(before), before));
    }
    return new Shown(summary, warnings, trace.status() >= 400);
  }

  private static List<Integer> stops(List<Span> spans, Predicate<Span> wanted) {
    return IntStream.range(0, spans.size())
        .filter(stop -> spans.get(stop).ran() && wanted.test(spans.get(stop)))
        .boxed()
        .toList();
  }

  private Link link(String text, @Nullable Lead lead, Trace trace) {
    return new Link(
        Style.PLAIN.fit(text, MAX_TEXT),
        viewer + (lead == null ? trace.id() : lead.link()),
        lead == null ? "" : code(lead, text));
  }

  private static String code(Lead lead, String text) {
    Source place = lead.place();
    return lead.trace().excerpts().stream()
        .filter(excerpt -> place != null && excerpt.source().file().equals(place.file()))
        .flatMap(excerpt -> excerpt.lines().stream())
        .filter(line -> place != null && line.number() == place.line())
        .findFirst()
        .filter(line -> !text.contains(line.text().strip()))
        .map(line -> place + ": " + line.text().strip())
        .orElse("");
  }
}
