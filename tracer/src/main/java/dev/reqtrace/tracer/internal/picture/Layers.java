package dev.reqtrace.tracer.internal.picture;

import dev.reqtrace.app.events.Candidate;
import dev.reqtrace.app.events.Kind;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.Spans;
import dev.reqtrace.tracer.internal.facts.Timeline;
import dev.reqtrace.tracer.trace.Outcome;
import dev.reqtrace.tracer.trace.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A trace as layers around its handler. Each wrapper is a layer, and so are the framework and each
 * sub-app. Whatever else ran stands in a layer, on the way in or on the way out.
 */
final class Layers {
  private static final Set<String> WRAPPERS =
      Set.of("middleware", "processor", "decorator", "sessions");
  private static final Set<String> LANDMARKS =
      Set.of("load", "match", "make_response", "teardown", "handle error", "server error");
  private static final int MAX_LAYERS = 12;
  private static final int MAX_ON_ONE_SIDE = 12;

  /** The stops from {@code stop} up to {@code after} are inside it. Its lists are in time order. */
  record Layer(String name, Span span, int stop, int after, List<Integer> in, List<Integer> out) {
    Layer(String name, Span span, int stop, int after) {
      this(name, span, stop, after, new ArrayList<>(), new ArrayList<>());
    }
  }

  /** Outermost first, beginning with the server. */
  final List<Layer> all = new ArrayList<>();

  /** The handler's stop, or else that of the stage which would have called it. */
  final int centre;

  private final Timeline timeline;
  private int leftOut;

  Layers(Timeline timeline) {
    this.timeline = timeline;
    List<Integer> stops = outsideFunctions();
    centre =
        stops.stream()
            .filter(stop -> Spans.isRoute(timeline.span(stop)))
            .findFirst()
            .or(
                () ->
                    stops.stream()
                        .filter(stop -> isStage(stop, "delegate"))
                        .reduce((outer, inner) -> inner))
            .orElse(timeline.end());
    all.add(new Layer("server", timeline.trace().root(), 0, timeline.end()));
    stops.stream().filter(stop -> stop != centre).forEach(this::place);
  }

  /** What a hook or the handler does inside itself is no part of the way in or out. */
  private List<Integer> outsideFunctions() {
    List<Integer> stops = new ArrayList<>();
    for (int stop = 1; stop < timeline.end(); ) {
      Span span = timeline.span(stop);
      stops.add(stop);
      stop = span.kind() == Kind.CALL && !isWrapper(span) ? timeline.after(stop) : stop + 1;
    }
    return stops;
  }

  private void place(int stop) {
    Span span = timeline.span(stop);
    Layer layer = stop < centre ? layerAt(stop) : null;
    if (layer != null && all.size() < MAX_LAYERS) {
      all.add(layer);
    } else if (layer != null) {
      leftOut++;
    } else if (isStation(span)) {
      List<Integer> side = stop < centre ? all.get(all.size() - 1).in : around(stop).out;
      boolean decides = span.outcome() == Outcome.THREW || !span.attribute("result").isEmpty();
      if (side.size() < (decides ? 2 : 1) * MAX_ON_ONE_SIDE) {
        side.add(stop);
      } else {
        leftOut++;
      }
    }
  }

  private @Nullable Layer layerAt(int stop) {
    Span span = timeline.span(stop);
    if (isWrapper(span)) {
      return new Layer(span.name(), span, stop, timeline.after(stop));
    }
    if (isStage(stop, "delegate")
        && span.children().stream().anyMatch(inner -> inner.name().equals("processors"))) {
      return new Layer(
          ("sub-app " + lastMatch(stop).map(match -> match.attribute("mount")).orElse("")).strip(),
          span,
          stop,
          timeline.after(stop));
    }
    if (!isStage(stop, "cleanup")) {
      return null;
    }
    int last = stop;
    while (!isStage(last, "teardown") && timeline.after(last) < timeline.end()) {
      last = timeline.after(last);
    }
    // Flask has no cleanup, so it is load that tells whether the framework was reached.
    Span load = timeline.after(stop) < timeline.end() ? timeline.span(timeline.after(stop)) : span;
    return new Layer(
        timeline.trace().dialect().equals("flask") ? "Flask" : "web.py",
        load,
        stop,
        timeline.after(last));
  }

  private Layer around(int stop) {
    return all.stream()
        .filter(layer -> stop < layer.after)
        .reduce((outer, inner) -> inner)
        .orElseThrow();
  }

  private boolean isStage(int stop, String name) {
    return timeline.span(stop).kind() == Kind.STAGE && timeline.span(stop).name().equals(name);
  }

  private static boolean isWrapper(Span span) {
    return WRAPPERS.contains(String.valueOf(span.step().role()));
  }

  private static boolean isStation(Span span) {
    return switch (span.kind()) {
      case CALL -> true;
      case STAGE, STEP ->
          span.ran() && (LANDMARKS.contains(span.name()) || Facts.error(span) != null);
      default -> false;
    };
  }

  private Optional<Span> lastMatch(int before) {
    return IntStream.range(1, before)
        .filter(stop -> isStage(stop, "match"))
        .mapToObj(timeline::span)
        .reduce((earlier, later) -> later);
  }

  /** The handler's name, even if it lost its turn. */
  String handler() {
    if (centre < timeline.end() && timeline.span(centre).kind() == Kind.CALL) {
      return timeline.span(centre).name();
    }
    return lastMatch(centre)
        .filter(Span::ran)
        .map(
            match ->
                match.candidates().stream()
                    .filter(Candidate::won)
                    .map(Candidate::name)
                    .findFirst()
                    .orElse("no route"))
        .orElse("the handler");
  }

  int leftOut() {
    return leftOut;
  }
}
