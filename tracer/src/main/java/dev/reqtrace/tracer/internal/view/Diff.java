package dev.reqtrace.tracer.internal.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.difflib.DiffUtils;
import com.github.difflib.patch.AbstractDelta;
import dev.reqtrace.app.Headers;
import dev.reqtrace.app.internal.report.Slot;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.Timeline;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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

  private final Trace a;
  private final Trace b;
  private final List<Row> rows = new ArrayList<>();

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
    add(' ', left.subList(0, head));
    align(left.subList(head, left.size() - tail), right.subList(head, right.size() - tail));
    add(' ', left.subList(left.size() - tail, left.size()));
  }

  private void align(List<String> left, List<String> right) {
    if (left.size() + right.size() > MAX_ALIGNED) {
      add('-', left);
      add('+', right);
      return;
    }
    int done = 0;
    for (AbstractDelta<String> delta : DiffUtils.diff(left, right).getDeltas()) {
      add(' ', left.subList(done, delta.getSource().getPosition()));
      add('-', delta.getSource().getLines());
      add('+', delta.getTarget().getLines());
      done = delta.getSource().getPosition() + delta.getSource().size();
    }
    add(' ', left.subList(done, left.size()));
  }

  private void add(char side, List<String> lines) {
    lines.forEach(line -> rows.add(new Row(side, line)));
  }

  private static List<String> outline(Trace trace) {
    List<String> lines = new ArrayList<>();
    Timeline timeline = new Timeline(trace);
    for (int stop = 1; stop < timeline.end(); stop++) {
      Span span = timeline.span(stop);
      StringJoiner line = new StringJoiner("  ");
      line.add("  ".repeat(timeline.depth(stop) - 1) + Tree.label(span));
      Stream.concat(
              Stream.of(Phrases.outcome(span), Facts.words(span, Slot.INTERVENTION)),
              Phrases.notable(span).stream().map(c -> Phrases.change(c, false)))
          .filter(text -> !text.isEmpty())
          .forEach(line::add);
      lines.add(shortened(line.toString()));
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

  /** No screen shows more of a line than this, and the rest still counts through its digest. */
  private static String shortened(String line) {
    return line.length() <= MAX_SHOWN
        ? line
        : line.substring(0, MAX_SHOWN) + "… " + UUID.nameUUIDFromBytes(line.getBytes(UTF_8));
  }

  public List<Row> rows() {
    return rows;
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
      Row row = rows.get(i);
      boolean shown =
          rows.subList(Math.max(0, i - CONTEXT), Math.min(rows.size(), i + CONTEXT + 1)).stream()
              .anyMatch(near -> near.side != ' ');
      if (i == first) {
        lines.add(style.paint(Ink.BOLD, style.safe("▶ first difference")));
      }
      if (shown) {
        Ink ink = row.side == '-' ? Ink.RED : row.side == '+' ? Ink.GREEN : Ink.PLAIN;
        lines.add(style.paint(ink, style.fit(row.side + " " + row.text, style.width())));
      } else if (!elided) {
        lines.add(style.paint(Ink.DIM, style.safe("  …")));
      }
      elided = !shown;
    }
    if (lines.size() >= style.height()) { // The mark has scrolled away.
      lines.add(
          style.paint(
              Ink.BOLD,
              style.fit(
                  "▶ The first difference is at: " + rows.get(first).text.strip(), style.width())));
    }
    return lines;
  }
}
