package dev.reqtrace.tracer.internal.picture;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.reqtrace.tracer.internal.facts.Timeline;
import dev.reqtrace.tracer.internal.facts.WallClock;
import dev.reqtrace.tracer.trace.Change;
import dev.reqtrace.tracer.trace.Trace;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.UnaryOperator;

/**
 * The stack of contexts on this request's thread, and beside it that of a request which overlaps.
 */
final class ContextStacks implements Scene {
  private static final int MAX_MOMENTS = 200;
  private static final int MAX_OTHERS = 8;
  private static final int MAX_CONTEXTS = 6;
  private static final int MAX_VALUES = 5;
  private static final int ROW = 16;

  /** Another request. {@code busiest} is the stop of its handler. */
  private record Other(Timeline timeline, WallClock clock, int busiest) {}

  private final Timeline timeline;
  private final WallClock clock;
  private final List<Other> others;
  private final SortedSet<Integer> moments = new TreeSet<>();
  private int tooManyFrom = Integer.MAX_VALUE;

  ContextStacks(Timeline timeline, List<Trace> candidates, UnaryOperator<Trace> shown) {
    this.timeline = timeline;
    clock = new WallClock(timeline);
    Trace trace = timeline.trace();
    others =
        candidates.stream()
            .filter(
                other ->
                    WallClock.began(other) < WallClock.ended(trace)
                        && WallClock.began(trace) < WallClock.ended(other))
            .limit(MAX_OTHERS)
            .map(other -> new Timeline(shown.apply(other)))
            .map(other -> new Other(other, new WallClock(other), new Layers(other).centre))
            .toList();
    for (int stop = 1; stop < timeline.end() && stop < tooManyFrom; stop++) {
      if (stop <= 2
          || !others.isEmpty()
          || !changed(timeline, stop).isEmpty()
          || !changed(timeline, stop - 1).isEmpty()) {
        moments.add(stop);
        tooManyFrom = moments.size() < MAX_MOMENTS ? tooManyFrom : stop;
      }
    }
    moments.add(timeline.end());
  }

  private static Set<String> changed(Timeline timeline, int stop) {
    return timeline.changes(stop - 1, stop).stream()
        .map(Change::key)
        .filter(key -> key.matches("(?s)contexts|request\\.path|(g|session|web)\\..*"))
        .collect(toSet());
  }

  @Override
  public SortedSet<Integer> moments() {
    return moments;
  }

  @Override
  public void draw(int stop, Canvas canvas) {
    if (stop == tooManyFrom) {
      canvas.caption(
          "From here on there are too many changes to draw. The state below shows them.");
      return;
    }
    int width = others.isEmpty() ? Picture.WIDTH - 2 : Picture.WIDTH / 2 - 5;
    String caption = column(canvas, 1, width, "this thread", timeline, stop);
    long from = clock.reached(stop);
    long until = clock.reached(stop + 1);
    List<Other> busy =
        others.stream()
            .filter(
                other ->
                    WallClock.began(other.timeline.trace()) <= until
                        && from < WallClock.ended(other.timeline.trace()))
            .toList();
    if (!busy.isEmpty()) {
      Other other = busy.get(0);
      int theirs =
          other.clock.stopAt(Math.max(from, Math.min(until, other.clock.reached(other.busiest))));
      column(canvas, Picture.WIDTH - 1 - width, width, "another thread", other.timeline, theirs);
      caption +=
          " At the same time, another thread has its own stack"
              + (busy.size() > 1 ? "; " + busy.size() + " are busy." : ".");
    } else if (!others.isEmpty()) {
      base(canvas, Picture.WIDTH - 1 - width, width, "another thread", "no request now");
    }
    canvas.caption(caption);
  }

  private static void base(Canvas canvas, int x, int width, String thread, String doing) {
    canvas.line("floor", x, 0, x + width, 0);
    canvas.text("middle strong", x + width / 2, 13, width, thread);
    canvas.text("middle quiet", x + width / 2, 13 + ROW, width, doing);
  }

  /** Draws a stack upward from the floor, and returns it in words. */
  private static String column(
      Canvas canvas, int x, int width, String thread, Timeline timeline, int stop) {
    Trace trace = timeline.trace();
    base(canvas, x, width, thread, trace.request().method() + " " + trace.request().target());
    Set<String> fresh = changed(timeline, stop);
    List<StackedContext> stack = StackedContext.at(timeline, stop);
    int y = -3;
    for (StackedContext context :
        stack.subList(Math.max(0, stack.size() - MAX_CONTEXTS), stack.size())) {
      List<String> keys =
          context.values().keySet().stream()
              .sorted(Comparator.comparing(key -> !fresh.contains(key)))
              .limit(MAX_VALUES)
              .sorted()
              .toList();
      int more = context.values().size() - keys.size();
      String note = more > 0 ? "and " + more + " more" : context.note();
      int height = (1 + keys.size() + (note.isEmpty() ? 0 : 1)) * ROW + 8;
      y -= height;
      canvas.box(
          context.isStray() ? "stray" : context.name().startsWith("app") ? "layer" : "marked",
          x,
          y,
          width,
          height);
      canvas.text("strong", x + 7, y + 12, width - 12, context.name());
      for (int i = 0; i < keys.size(); i++) {
        canvas.text(
            fresh.contains(keys.get(i)) ? "fresh" : "",
            x + 7,
            y + 12 + (i + 1) * ROW,
            width - 12,
            keys.get(i) + " = " + context.values().get(keys.get(i)));
      }
      canvas.text("quiet", x + 7, y + height - 12, width - 12, note);
      y -= 3;
    }
    if (stack.isEmpty()) {
      canvas.text("middle quiet", x + width / 2, -14, width, "no context");
      return stop < timeline.end() / 2
          ? "The stack is empty: there is no g and no request yet."
          : "The stack is empty: g and the request are gone.";
    }
    StackedContext top = stack.get(stack.size() - 1);
    if (top.isStray()) {
      return "A context that was never closed is still on this thread.";
    }
    if (stack.size() == 1) {
      return "This thread has only its " + top.name() + ".";
    }
    return "From the bottom up: "
        + stack.stream().map(StackedContext::name).limit(MAX_CONTEXTS).collect(joining(", "))
        + "."
        + (stack.size() > 2 ? " Code uses the top context of each kind." : "");
  }
}
