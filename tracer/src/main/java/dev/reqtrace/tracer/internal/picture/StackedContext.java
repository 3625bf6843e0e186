package dev.reqtrace.tracer.internal.picture;

import dev.reqtrace.app.internal.report.Code;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One context on a thread's stack.
 *
 * @param values what it holds, by their keys in the state
 * @param note a few words for one that has no values to show
 * @param isStray whether it has outlived its request
 */
record StackedContext(String name, Map<String, String> values, String note, boolean isStray) {
  /** Bottom first. */
  static List<StackedContext> at(Timeline timeline, int stop) {
    Map<String, String> state = timeline.state(stop);
    boolean isReal = Facts.isReal(timeline.trace());
    if (isReal && timeline.trace().dialect().equals("webpy")) {
      return state.containsKey("request.path")
          ? List.of(
              new StackedContext(
                  "web.ctx", under(state, "request.path", "web.", "session."), "", false))
          : List.of();
    }
    if (!state.containsKey("contexts")) {
      boolean wasLeft =
          stop < timeline.end()
              && timeline.span(stop).name().equals("cleanup")
              && Facts.of(timeline.span(stop)).has(Code.LEFTOVERS_DROPPED);
      return wasLeft
          ? List.of(new StackedContext("an old context", Map.of(), "from an earlier request", true))
          : List.of();
    }
    List<String> kinds = List.of(state.get("contexts").split(", ", -1));
    boolean isOver =
        IntStream.range(1, stop).anyMatch(at -> timeline.span(at).name().equals("pop contexts"));
    // The state has one g: in a real app that of the top context, in the model the request's own.
    int hasG = isReal ? kinds.lastIndexOf("app") : kinds.indexOf("app");
    List<StackedContext> stack = new ArrayList<>();
    for (int i = 0; i < kinds.size(); i++) {
      if (kinds.get(i).equals("request")) {
        stack.add(
            new StackedContext(
                "request context",
                i == kinds.indexOf("request") ? under(state, "request.path", "session.") : Map.of(),
                "",
                false));
      } else if (isOver || i != hasG) {
        stack.add(
            new StackedContext(
                "app context",
                Map.of(),
                isOver ? "never closed" : i < hasG ? "its g is hidden for now" : "has its own g",
                isOver));
      } else {
        Map<String, String> g = under(state, "g.");
        stack.add(new StackedContext("app context", g, g.isEmpty() ? "g is empty" : "", false));
      }
    }
    return stack;
  }

  static Map<String, String> under(Map<String, String> state, String... prefixes) {
    Map<String, String> found = new TreeMap<>(state);
    found.keySet().removeIf(key -> Stream.of(prefixes).noneMatch(key::startsWith));
    return found;
  }
}
