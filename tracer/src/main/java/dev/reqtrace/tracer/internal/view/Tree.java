package dev.reqtrace.tracer.internal.view;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.reqtrace.app.events.Candidate;
import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Source;
import dev.reqtrace.app.internal.report.Fact;
import dev.reqtrace.app.internal.report.Notes;
import dev.reqtrace.app.internal.report.Slot;
import dev.reqtrace.app.internal.report.Thrown;
import dev.reqtrace.app.internal.report.Verdict;
import dev.reqtrace.tracer.internal.explain.RepeatedQuery;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.Repeats;
import dev.reqtrace.tracer.internal.facts.Spans;
import dev.reqtrace.tracer.internal.io.Content;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.internal.words.Places;
import dev.reqtrace.tracer.internal.words.RealNames;
import dev.reqtrace.tracer.trace.Change;
import dev.reqtrace.tracer.trace.Outcome;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A trace as an indented call tree: name, what came of it, source line, time. */
public final class Tree {
  private static final int MAX_NEAR_MISSES = 3;
  private static final int TIME_WIDTH = 7;

  /** How much of a trace is drawn. */
  public enum Extent {
    /** Rows that repeat are drawn once, and a route that nearly fit only where that matters. */
    FOLDED,
    FULL,
    /**
     * Every row, but no stage's real name, field asked for in vain, or repeated query's warning.
     */
    WITHOUT_ASIDES
  }

  /** A span and the lines that lead to it. One that is {@code back} has had a row before. */
  private record Row(
      Span span,
      String indent,
      boolean last,
      boolean back,
      String realName,
      Places places,
      List<Detail> asides) {}

  private final Style style;
  private final Extent extent;
  private final boolean hasAsides;

  public Tree(Style style) {
    this(style, Extent.FOLDED);
  }

  public Tree(Style style, Extent extent) {
    this.extent = extent;
    hasAsides = extent != Extent.WITHOUT_ASIDES;
    this.style = style;
  }

  public List<String> lines(Trace trace) {
    List<String> lines = new ArrayList<>();
    drawAll(trace, lines::add);
    return lines;
  }

  /** The same lines, written as they are drawn. */
  public Content of(Trace trace) {
    return out ->
        drawAll(
            trace,
            line -> {
              try {
                out.append(line).append('\n');
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
  }

  private void drawAll(Trace trace, Consumer<String> sink) {
    int[] count = {0};
    Consumer<String> out = sink.andThen(line -> count[0]++);
    out.accept(
        heading(
            Phrases.headline(trace),
            Phrases.framework(trace) + " · " + Text.duration(trace.root().durationNanos())));
    List<Row> rows = new Rows(trace, true).of(trace.root());
    int column = column(rows);
    rows.forEach(row -> draw(row, column, false, false).forEach(out));
    if (Facts.of(trace.root()).has(Slot.CUT)) {
      style.hang("! ", Ink.YELLOW, Facts.words(trace.root(), Slot.CUT), Ink.YELLOW).forEach(out);
    }
    if (count[0] >= style.height() && trace.status() != 0) { // The heading has scrolled away.
      sink.accept(
          style.paint(Ink.BOLD, style.fit("→ " + Phrases.status(trace.status()), style.width())));
    }
  }

  /** The end of the tree, one line for each span, with its last span marked as the position. */
  List<String> tail(Trace trace, Span root, int height) {
    List<Row> rows = new Rows(trace, false).of(root);
    int hidden = rows.size() > height ? rows.size() - height + 1 : 0;
    List<Row> shown = rows.subList(hidden, rows.size());
    List<String> lines = new ArrayList<>();
    if (hidden > 0) {
      lines.add(style.paint(Ink.DIM, style.safe("… " + hidden + " earlier steps")));
    }
    int column = column(shown);
    for (int i = 0; i < shown.size(); i++) {
      lines.addAll(draw(shown.get(i), column, true, i == shown.size() - 1));
    }
    return lines;
  }

  String heading(String left, String right) {
    String end = style.fit(right, style.width() / 2);
    int room = style.width() - Text.width(end) - 1;
    return style.paint(Ink.BOLD, Text.pad(style.fit(left, room), room))
        + " "
        + style.paint(Ink.DIM, end);
  }

  /** Chooses the rows of one trace. */
  private final class Rows {
    private final Trace trace;
    private final Places places;
    private final @Nullable Repeats repeats;
    private final IdentityHashMap<Span, RepeatedQuery> queries;
    private final List<Row> rows = new ArrayList<>();

    /** Only the tree of a whole request is folded, so a stop screen never hides its marked row. */
    Rows(Trace trace, boolean isWhole) {
      this.trace = trace;
      places = new Places(trace);
      queries = hasAsides && isWhole ? RepeatedQuery.in(trace) : new IdentityHashMap<>();
      repeats =
          isWhole && extent == Extent.FOLDED ? new Repeats(trace, queries::containsKey) : null;
    }

    /** What is said of a span only because of the rest of the trace. */
    private List<Detail> asides(Span span) {
      if (span.candidates().isEmpty() && !queries.containsKey(span)) {
        return List.of(); // Nearly every row, and each step goes through them all.
      }
      return Stream.concat(
              nearMisses(span)
                  .limit(MAX_NEAR_MISSES)
                  .map(c -> style.fit("not " + c.name() + ": " + c.reason(), style.width() * 2))
                  .map(text -> new Detail(text, Ink.DIM)),
              Stream.ofNullable(queries.get(span))
                  .map(query -> new Detail(style.safe("! " + query.warning()), Ink.YELLOW)))
          .toList();
    }

    /** When a route has answered well, only one that it shadows is worth a line. */
    private Stream<Candidate> nearMisses(Span span) {
      List<Candidate> all = Facts.candidates(span);
      Candidate winner = all.stream().filter(Candidate::won).findFirst().orElse(null);
      boolean showsAll =
          extent != Extent.FOLDED || !span.name().equals("match") || trace.status() >= 400;
      return IntStream.range(0, all.size())
          .filter(
              i ->
                  showsAll
                      || winner == null
                      || isShadowed(all.get(i), Facts.of(span).verdicts.get(i), winner))
          .mapToObj(all::get)
          .filter(candidate -> candidate.near() && !candidate.won());
    }

    /**
     * One that the learner switched off counts too. A second rule of the same function does not,
     * nor one with no function, which only gives url_for a second name.
     */
    private static boolean isShadowed(Candidate route, Fact verdict, Candidate winner) {
      return verdict.is(
              Verdict.SAME_RULE, Verdict.RANKED_BELOW, Verdict.LISTED_LATER, Verdict.SWITCHED_OFF)
          && !(verdict.is(Verdict.SAME_RULE) && route.source().line() == 0)
          && !(route.source().equals(winner.source()) && route.name().equals(winner.name()));
    }

    List<Row> of(Span root) {
      collect(root, "");
      return rows;
    }

    private void collect(Span parent, String indent) {
      int count = parent.children().size();
      Set<Integer> resumes = parent.changes().stream().map(Change::afterChildren).collect(toSet());
      Deque<Repeats.Run> runs =
          new ArrayDeque<>(repeats != null ? repeats.among(parent) : List.of());
      for (int done = 0; done < count; ) {
        Repeats.Run run = runs.peek();
        boolean isFold = run != null && done == run.start();
        Span child = isFold ? SpanParts.fold(parent, runs.element()) : parent.children().get(done);
        done = isFold ? runs.remove().end() : done + 1;
        Span then =
            done == count || resumes.contains(done) ? SpanParts.after(parent, done, done) : null;
        boolean last = done == count && then == null;
        String realName = hasAsides ? RealNames.of(child, trace.dialect()) : "";
        rows.add(
            new Row(
                SpanParts.opening(child), indent, last, false, realName, places, asides(child)));
        if (!child.children().isEmpty()) {
          collect(child, deeper(indent, last));
        }
        if (then != null) {
          rows.add(new Row(then, indent, done == count, true, "", places, List.of()));
        }
      }
    }
  }

  /** A very deep tree gives up its oldest columns rather than the width. */
  private String deeper(String indent, boolean last) {
    String longer = indent + (last ? "   " : "│  ");
    return longer.length() > style.width() * 3 / 8 ? " " + "…" + longer.substring(5) : longer;
  }

  /** Where the second column starts: after the longest name, within reason. */
  private int column(List<Row> rows) {
    int widest = 0;
    for (Row row : rows) {
      int width = row.indent.length() + 3 + Text.width(style.safe(label(row)));
      if (width > widest
          && row.span.kind() != Kind.LOG
          && !Spans.isSql(row.span)
          && !details(row).isEmpty()) {
        widest = width;
      }
    }
    return Math.min(Math.max(widest + 2, 22), style.width() * 3 / 8);
  }

  private static String label(Row row) {
    return (row.back ? "back in " : "") + label(row.span);
  }

  public static String label(Span span) {
    return switch (span.outcome()) {
      case SKIPPED -> "⊘ " + span.name();
      case THREW -> "✗ " + span.name();
      case OK -> span.kind() == Kind.LOG ? "log: " + span.name() : span.name();
    };
  }

  private List<String> draw(Row row, int column, boolean oneLine, boolean marked) {
    Span span = row.span;
    String branch = style.safe(row.indent + (row.last ? "└─" : "├─") + (marked ? "▶" : " "));
    String place =
        !row.realName.isEmpty() && style.width() >= 60
            ? row.realName
            : row.back && thrownAt(row).isEmpty() ? "" : place(row);
    int labelRoom = style.width() - branch.length() - (place.isEmpty() ? 0 : Text.width(place) + 1);
    boolean dropsColumns = Spans.isSql(span) && Text.width(label(span)) > labelRoom;
    String label =
        style.fit(dropsColumns ? Phrases.withoutColumns(label(span)) : label(row), labelRoom);
    String start =
        style.paint(Ink.DIM, branch) + style.paint(marked ? Ink.MARKED : ink(span), label);
    int used = branch.length() + Text.width(label);

    String guide =
        style.safe(
            row.indent + (row.last ? "   " : "│  ") + (span.children().isEmpty() ? "" : "│"));
    int hang = Math.max(column, guide.length() + 1);
    int gap = Math.max(column - used, 2);
    int room = labelRoom - Text.width(label) - gap;
    Deque<Detail> details = details(row);
    Detail first = firstLine(details, room, style.width() - hang, oneLine);
    String middle =
        first.text.isEmpty() ? "" : " ".repeat(gap) + style.paint(first.ink, first.text);
    used += first.text.isEmpty() ? 0 : gap + Text.width(first.text);

    List<String> lines = new ArrayList<>();
    String end =
        place.isBlank()
            ? ""
            : " ".repeat(style.width() - used - Text.width(place))
                + style.paint(Ink.DIM, place.stripTrailing());
    lines.add(start + middle + end);
    for (Detail detail : oneLine ? List.<Detail>of() : details) {
      for (String line : Text.wrap(detail.text, style.width() - hang)) {
        lines.add(style.paint(Ink.DIM, Text.pad(guide, hang)) + style.paint(detail.ink, line));
      }
    }
    return lines;
  }

  private record Detail(String text, Ink ink) {}

  /**
   * Takes what goes beside the name. A detail that would fit whole on a line of its own moves down.
   */
  private Detail firstLine(Deque<Detail> details, int room, int roomBelow, boolean oneLine) {
    Detail first = details.peek();
    if (first == null || room < 8) {
      return new Detail("", Ink.PLAIN);
    }
    if (oneLine) {
      return new Detail(
          style.fit(details.stream().map(Detail::text).collect(joining(", ")), room), first.ink);
    }
    int width = Text.width(first.text);
    String head = Text.wrap(first.text, room).get(0);
    boolean splitsWord = Text.width(head) > room || !first.text.startsWith(" ", head.length());
    boolean movesWhole = (room < 20 || first.ink == Ink.GREEN) && width <= roomBelow;
    if (width > room && (splitsWord || head.length() < 4 || movesWhole)) {
      return new Detail("", Ink.PLAIN);
    }
    details.remove();
    if (width > room) {
      details.push(new Detail(first.text.substring(head.length()).strip(), first.ink));
    }
    return new Detail(head, first.ink);
  }

  private Deque<Detail> details(Row row) {
    Span span = row.span;
    Deque<Detail> details = new ArrayDeque<>();
    int brief = Math.max(24, style.width() - 56);
    Notes notes = Facts.of(span);
    String outcome = Phrases.outcome(span);
    if (!outcome.isEmpty()) {
      boolean error = notes.error != null;
      int most =
          !error && !notes.has(Slot.SUMMARY) && span.attribute("result").startsWith("\"")
              ? brief
              : style.width() * 3;
      details.add(
          new Detail(
              style.fit(outcome, most), !span.ran() ? Ink.DIM : error ? Ink.RED : Ink.PLAIN));
    }
    List<Change> changes = Phrases.notable(span);
    changes.stream()
        .limit(8)
        .forEach(
            c ->
                details.add(
                    new Detail(style.fit(Phrases.change(c, false), brief + 20), Ink.GREEN)));
    if (changes.size() > 8) {
      details.add(new Detail("and " + (changes.size() - 8) + " more changes", Ink.GREEN));
    }
    if (hasAsides && notes.has(Slot.MISSING)) {
      details.add(new Detail(style.fit(notes.words(Slot.MISSING), style.width() * 3), Ink.YELLOW));
    }
    details.addAll(row.asides);
    for (Slot slot : List.of(Slot.TRAP, Slot.INTERVENTION)) {
      if (notes.has(slot)) {
        details.add(
            new Detail(
                style.safe((slot == Slot.TRAP ? "! " : "! you: ") + notes.words(slot)),
                Ink.YELLOW));
      }
    }
    return details;
  }

  private static String thrownAt(Row row) {
    Thrown error = Facts.error(row.span);
    return error == null || error.origin() == null ? "" : row.places.of(error.origin());
  }

  /** The source line and the time, for the app's own work. */
  private String place(Row row) {
    Span span = row.span;
    String thrownAt = thrownAt(row);
    if (span.kind() != Kind.CALL && span.kind() != Kind.SPAN) {
      return style.width() >= 60 ? style.fit(thrownAt, style.width() / 4) : "";
    }
    Source source = span.step().source();
    String where = !thrownAt.isEmpty() ? thrownAt : source == null ? "" : row.places.of(source);
    boolean named = !where.equals(span.name()) && style.width() >= 60;
    String time =
        style.safe(
            span.ran() && span.durationNanos() >= 0 ? Text.duration(span.durationNanos()) : "");
    return (named ? style.fit(where, style.width() / 4) : "")
        + " ".repeat(Math.max(1, TIME_WIDTH - time.length()))
        + time;
  }

  private static Ink ink(Span span) {
    if (span.outcome() != Outcome.OK) {
      return span.ran() ? Ink.RED : Ink.DIM;
    }
    return switch (span.kind()) {
      case STAGE -> Ink.BOLD;
      case CALL, SPAN -> Ink.CYAN;
      default -> Ink.PLAIN;
    };
  }
}
