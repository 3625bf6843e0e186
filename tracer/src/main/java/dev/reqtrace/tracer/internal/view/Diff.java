package dev.reqtrace.tracer.internal.view;

import static java.util.stream.Collectors.joining;

import com.github.difflib.DiffUtils;
import com.github.difflib.patch.AbstractDelta;
import dev.reqtrace.app.Headers;
import dev.reqtrace.app.internal.report.Slot;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.Timeline;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.trace.Change;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Two traces side by side. Times, ids, line numbers and cookie values make no difference. */
public final class Diff {
  /** Headers whose values differ from one run to the next. */
  private static final Set<String> FLEETING = Set.of("set-cookie", "server-timing", "date");

  /**
   * Aligning costs the square of the length, so past this the differing middles are not aligned.
   */
  private static final int MAX_ALIGNED = 3000;

  private static final int CONTEXT = 2;
  private static final int MAX_SHOWN = 240;

  /** One line: in both traces (a space), only in the first (-), or only in the second (+). */
  public record Row(char side, String text) {}

  /** A row's whole text. Before {@code differsAt}, it is the same as a row of the other trace. */
  private record Line(char side, String text, int differsAt) {
    Line unindented() {
      String rest = text.stripLeading();
      return new Line(side, rest, differsAt - (text.length() - rest.length()));
    }

    /** If it is too long, it loses some of what is the same, and keeps the part that differs. */
    String fitted(Style style, int width) {
      int head = Math.min(width / 3, 40);
      int lead = head / 3;
      if (Text.width(style.safe(text)) <= width || differsAt <= head + lead + 1) {
        return style.fit(text, width);
      }
      int from = Math.max(head, Math.min(differsAt - lead, text.length() - (width - head)));
      return style.fit(
          style.fit(text, head) + text.substring(text.offsetByCodePoints(from + 1, -1)), width);
    }
  }

  private final Trace a;
  private final Trace b;
  private final List<Line> rows = new ArrayList<>();

  /** For a change's text, where the new value stops being the old one, as in a list that grew. */
  private final Map<String, Integer> changedAt = new HashMap<>();

  public Diff(Trace a, Trace b) {
    this.a = a;
    this.b = b;
    List<String> left = outline(a);
    List<String> right = outline(b);
    int most = Math.min(left.size(), right.size());
    int head =
        (int) IntStream.range(0, most).takeWhile(i -> left.get(i).equals(right.get(i))).count();
    int tail =
        (int)
            IntStream.rangeClosed(1, most - head)
                .takeWhile(i -> left.get(left.size() - i).equals(right.get(right.size() - i)))
                .count();
    addEqual(left.subList(0, head));
    align(left.subList(head, left.size() - tail), right.subList(head, right.size() - tail));
    addEqual(left.subList(left.size() - tail, left.size()));
  }

  private void align(List<String> left, List<String> right) {
    if (left.size() + right.size() > MAX_ALIGNED) {
      addUnequal(left, right);
      return;
    }
    int done = 0;
    for (AbstractDelta<String> delta : DiffUtils.diff(left, right).getDeltas()) {
      addEqual(left.subList(done, delta.getSource().getPosition()));
      addUnequal(delta.getSource().getLines(), delta.getTarget().getLines());
      done = delta.getSource().getPosition() + delta.getSource().size();
    }
    addEqual(left.subList(done, left.size()));
  }

  private void addEqual(List<String> texts) {
    texts.forEach(text -> rows.add(new Line(' ', text, 0)));
  }

  private void addUnequal(List<String> left, List<String> right) {
    add('-', left, new TreeSet<>(right));
    add('+', right, new TreeSet<>(left));
  }

  /** Of sorted texts, the one that starts most like a text is next to it. */
  private void add(char side, List<String> texts, NavigableSet<String> others) {
    for (String text : texts) {
      int same =
          Math.max(sameStart(text, others.floor(text)), sameStart(text, others.ceiling(text)));
      rows.add(new Line(side, text, Math.max(same, changedAt.getOrDefault(text, 0))));
    }
  }

  private static int sameStart(String text, @Nullable String other) {
    return other == null
        ? 0
        : Math.max(0, Arrays.mismatch(text.toCharArray(), other.toCharArray()));
  }

  private List<String> outline(Trace trace) {
    List<String> lines = new ArrayList<>();
    Timeline timeline = new Timeline(trace);
    for (int stop = 1; stop < timeline.end(); stop++) {
      Span span = timeline.span(stop);
      String indent = "  ".repeat(timeline.depth(stop) - 1);
      lines.add(
          Stream.of(Tree.label(span), Phrases.outcome(span), Facts.words(span, Slot.INTERVENTION))
              .filter(text -> !text.isEmpty())
              .collect(joining("  ", indent, "")));
      // Each on a line of its own, where a long result cannot push it out of sight.
      for (Change change : Phrases.notable(span)) {
        String line = indent + "  " + Phrases.change(change, false);
        String after = change.after();
        lines.add(line);
        if (after != null && change.before() != null && line.endsWith(after)) {
          changedAt.put(line, line.length() - after.length() + sameStart(after, change.before()));
        }
      }
    }
    lines.add("status " + trace.status());
    for (Headers.Header header : trace.response().headers()) {
      boolean fleeting = FLEETING.contains(header.name().toLowerCase(Locale.ROOT));
      lines.add("header " + header.name() + (fleeting ? "" : ": " + header.value()));
    }
    lines.addAll(
        Stream.of(trace.response().body().text().split("\n", -1))
            .map(line -> "body " + line)
            .toList());
    return lines;
  }

  public List<Row> rows() {
    return rows.stream().map(row -> new Row(row.side, row.fitted(Style.PLAIN, MAX_SHOWN))).toList();
  }

  /** The index of the first row that is not in both, or -1. */
  public int firstDivergence() {
    return IntStream.range(0, rows.size())
        .filter(i -> rows.get(i).side != ' ')
        .findFirst()
        .orElse(-1);
  }

  public List<String> lines(Style style) {
    List<String> lines = new ArrayList<>();
    lines.add(style.paint(Ink.RED, style.fit("- " + Phrases.headline(a), style.width())));
    lines.add(style.paint(Ink.GREEN, style.fit("+ " + Phrases.headline(b), style.width())));
    int first = firstDivergence();
    if (first < 0) {
      lines.add("The same steps, changes and response.");
      return lines;
    }
    boolean elided = false;
    for (int i = 0; i < rows.size(); i++) {
      Line row = rows.get(i);
      boolean shown =
          rows.subList(Math.max(0, i - CONTEXT), Math.min(rows.size(), i + CONTEXT + 1)).stream()
              .anyMatch(near -> near.side != ' ');
      if (i == first) {
        lines.add(style.paint(Ink.BOLD, style.safe("▶ first difference")));
      }
      if (shown) {
        Ink ink = row.side == '-' ? Ink.RED : row.side == '+' ? Ink.GREEN : Ink.PLAIN;
        lines.add(style.paint(ink, row.side + " " + row.fitted(style, style.width() - 2)));
      } else if (!elided) {
        lines.add(style.paint(Ink.DIM, style.safe("  …")));
      }
      elided = !shown;
    }
    if (lines.size() >= style.height()) { // The mark has scrolled away.
      Line row = rows.get(first);
      String start = style.safe("▶ The first difference is at: ");
      lines.add(
          style.paint(
              Ink.BOLD, start + row.unindented().fitted(style, style.width() - start.length())));
    }
    return lines;
  }
}
