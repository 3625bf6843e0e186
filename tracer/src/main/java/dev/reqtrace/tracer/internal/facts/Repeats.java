package dev.reqtrace.tracer.internal.facts;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.internal.report.Notes;
import dev.reqtrace.app.internal.report.Slot;
import dev.reqtrace.tracer.trace.Change;
import dev.reqtrace.tracer.trace.Outcome;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Finds the rows that only repeat earlier ones, with other values. They need not come in a fixed
 * order, so this covers recursion, and a loop in which only some turns send a query.
 */
public final class Repeats {
  private static final int MIN_TURNS = 3;
  private static final int MIN_ROWS = 10;
  private static final Pattern VALUE = Pattern.compile("\\B'[^']*+'|\\b\\d++(?:\\.\\d++)?");

  /** The children from {@code start} to just before {@code end}, and the time of all of them. */
  public record Run(int start, int end, long nanos) {}

  /** Each span that has nothing new in it, and how many rows it takes. */
  private final IdentityHashMap<Span, Integer> repeated = new IdentityHashMap<>();

  private final Set<List<?>> seen = new HashSet<>();
  private final Predicate<Span> isKept;

  /** Errors, changes and traps are kept too, whatever {@code isKept} says. */
  public Repeats(Trace trace, Predicate<Span> isKept) {
    this.isKept = isKept;
    visit(trace.root());
  }

  /** The runs that are long enough to fold, in order. */
  public List<Run> among(Span parent) {
    List<Span> children = parent.children();
    // The parent's own changes stand between its children.
    Set<Integer> breaks = parent.changes().stream().map(Change::afterChildren).collect(toSet());
    List<Run> runs = new ArrayList<>();
    for (int start = 0, end = 0; start < children.size(); start = end = Math.max(end, start + 1)) {
      while (end < children.size()
          && repeated.containsKey(children.get(end))
          && (end == start || !breaks.contains(end))) {
        end++;
      }
      List<Span> run = children.subList(start, end);
      if (run.size() > 0 && isWorthFolding(run)) {
        runs.add(new Run(start, end, run.stream().mapToLong(Span::durationNanos).sum()));
      }
    }
    return runs;
  }

  /** A statement's or a log line's text without the values in it, or else the span's name. */
  public static String pattern(Span span) {
    return Spans.isSql(span) || span.kind() == Kind.LOG ? withoutValues(span.name()) : span.name();
  }

  private static String withoutValues(String text) {
    return VALUE.matcher(text).replaceAll("?");
  }

  private boolean isWorthFolding(List<Span> run) {
    return run.stream().mapToInt(repeated::get).sum() >= MIN_ROWS
        || run.stream().collect(groupingBy(Repeats::pattern, counting())).values().stream()
            .anyMatch(turns -> turns >= MIN_TURNS);
  }

  private void visit(Span span) {
    boolean repeats = !seen.add(likeness(span)) && !mustBeSeen(span);
    int rows = 1;
    for (Span child : span.children()) {
      visit(child);
      repeats &= repeated.containsKey(child);
      rows += repeated.getOrDefault(child, 0);
    }
    if (repeats) {
      repeated.put(span, rows);
    }
  }

  private boolean mustBeSeen(Span span) {
    Notes notes = Facts.of(span);
    return span.kind() == Kind.STAGE
        || span.outcome() == Outcome.THREW
        || notes.error != null
        || !span.changes().isEmpty()
        || notes.has(Slot.TRAP)
        || notes.has(Slot.INTERVENTION)
        || isKept.test(span);
  }

  /** What the app's own work sums up is only its values. A step's may name another template. */
  private static List<?> likeness(Span span) {
    boolean isOwnWork = span.kind() == Kind.CALL || span.kind() == Kind.SPAN;
    return Arrays.asList(
        pattern(span),
        span.kind(),
        span.step().role(),
        span.step().source(),
        span.reason(),
        Facts.words(span, Slot.MISSING),
        isOwnWork ? "" : withoutValues(Facts.words(span, Slot.SUMMARY)));
  }
}
