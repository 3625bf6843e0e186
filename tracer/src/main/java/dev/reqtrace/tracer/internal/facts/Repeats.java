package dev.reqtrace.tracer.internal.facts;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.internal.report.Notes;
import dev.reqtrace.app.internal.report.Slot;
import dev.reqtrace.tracer.trace.Outcome;
import dev.reqtrace.tracer.trace.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds the runs of a span's children that repeat. Values may differ within a run, but it never has
 * an error, a change of state or a trap. Use one for a whole trace: it looks at each span once.
 */
public final class Repeats {
  private static final int MAX_PERIOD = 40;
  private static final Pattern NUMBER = Pattern.compile("\\b\\d++(?:\\.\\d++)?");
  private static final Pattern SQL_VALUE = Pattern.compile("'[^']*+'|" + NUMBER);

  /**
   * From child {@code start}, the same {@code period} children come {@code count} times.
   *
   * @param nanos the time of all of them
   * @param valuesDiffer whether a later turn would not read the same as the first
   */
  public record Run(int start, int period, int count, long nanos, boolean valuesDiffer) {
    /** The index after its last child. */
    public int end() {
      return start + period * count;
    }
  }

  /** Spans with one id repeat each other. One that must be seen has a negative id of its own. */
  private record Shape(int id, int rows, List<Run> runs) {}

  private final IdentityHashMap<Span, Shape> shapes = new IdentityHashMap<>();
  private final Map<List<?>, Integer> ids = new HashMap<>();

  /** The runs that are long enough to fold, in order. They do not overlap. */
  public List<Run> among(Span parent) {
    return shape(parent).runs.stream().filter(run -> savesRows(run, parent.children())).toList();
  }

  /** A statement's or a log line's text without the values in it, or else the span's name. */
  public static String pattern(Span span) {
    return Spans.isSql(span)
        ? SQL_VALUE.matcher(span.name()).replaceAll("?")
        : span.kind() == Kind.LOG ? NUMBER.matcher(span.name()).replaceAll("?") : span.name();
  }

  private boolean savesRows(Run run, List<Span> children) {
    List<Span> later = children.subList(run.start + run.period, run.end());
    return later.stream().mapToInt(span -> shape(span).rows).sum() >= (run.count > 2 ? 3 : 10);
  }

  private Shape shape(Span span) {
    Shape known = shapes.get(span);
    if (known != null) {
      return known;
    }
    int[] inside = new int[span.children().size()];
    int rows = 1;
    for (int i = 0; i < inside.length; i++) {
      Shape child = shape(span.children().get(i));
      inside[i] = child.id;
      rows += child.rows;
    }
    List<Run> runs = runs(span, inside);
    boolean isAlone = mustBeSeen(span) || Arrays.stream(inside).anyMatch(id -> id < 0);
    int id =
        isAlone
            ? -1 - shapes.size()
            : ids.computeIfAbsent(likeness(span, inside, runs), key -> ids.size());
    Shape shape = new Shape(id, rows, runs);
    shapes.put(span, shape);
    return shape;
  }

  private static boolean mustBeSeen(Span span) {
    Notes notes = Facts.of(span);
    return span.outcome() == Outcome.THREW
        || notes.error != null
        || !span.changes().isEmpty()
        || notes.has(Slot.TRAP)
        || notes.has(Slot.INTERVENTION);
  }

  /** A loop inside counts as one turn, so two calls are alike however long their loops were. */
  private static List<?> likeness(Span span, int[] inside, List<Run> runs) {
    BitSet later = new BitSet();
    runs.forEach(run -> later.set(run.start + run.period, run.end()));
    return Arrays.asList(
        pattern(span),
        span.kind(),
        span.step().role(),
        span.step().source(),
        span.reason(),
        Facts.words(span, Slot.MISSING),
        IntStream.range(0, inside.length)
            .filter(i -> !later.get(i))
            .mapToObj(i -> inside[i])
            .toList());
  }

  private static List<Run> runs(Span parent, int[] inside) {
    List<Run> runs = new ArrayList<>();
    BitSet changes = new BitSet(); // The parent's own changes stand between its children.
    parent
        .changes()
        .forEach(c -> changes.set(Math.max(0, Math.min(c.afterChildren(), inside.length))));
    for (int start = 0, limit = 0; start < inside.length; ) {
      if (limit <= start) {
        limit = changes.nextSetBit(start + 1) < 0 ? inside.length : changes.nextSetBit(start + 1);
      }
      int period = 1;
      int count = 1;
      for (int tried = 1; tried <= Math.min(MAX_PERIOD, (limit - start) / 2); tried++) {
        int end = start + tried;
        while (end < limit && inside[end] >= 0 && inside[end] == inside[end - tried]) {
          end++;
        }
        int turns = (end - start) / tried;
        if (turns > 1 && turns * tried > count * period) {
          period = tried;
          count = turns;
        }
      }
      if (count > 1) {
        List<Span> all = parent.children().subList(start, start + period * count);
        long nanos = all.stream().mapToLong(Span::durationNanos).sum();
        boolean same =
            readTheSame(all.subList(0, all.size() - period), all.subList(period, all.size()));
        runs.add(new Run(start, period, count, nanos, !same));
      }
      start += period * count;
    }
    return runs;
  }

  private static boolean readTheSame(List<Span> these, List<Span> those) {
    boolean same = these.size() == those.size();
    for (int i = 0; same && i < these.size(); i++) {
      Span one = these.get(i);
      Span other = those.get(i);
      same =
          one.name().equals(other.name())
              && one.attribute("result").equals(other.attribute("result"))
              && Facts.of(one).in(Slot.SUMMARY).equals(Facts.of(other).in(Slot.SUMMARY))
              && readTheSame(one.children(), other.children());
    }
    return same;
  }
}
