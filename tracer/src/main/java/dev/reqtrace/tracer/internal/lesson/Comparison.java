package dev.reqtrace.tracer.internal.lesson;

import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.Headers;
import dev.reqtrace.app.HttpError;
import dev.reqtrace.app.Response;
import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.internal.report.Thrown;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.internal.view.Tree;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One request on the learner's framework and on the mini framework. Only what every right design
 * shares is compared: the order in which stages and functions begin, and the answer.
 */
public final class Comparison {
  private static final int ROWS_BEFORE = 8;
  private static final int ROWS_AFTER = 2;

  /**
   * One thing that happened.
   *
   * @param key what must be the same on both sides
   * @param shown the row in a tree
   * @param deed what the framework did, to follow "Your framework"
   */
  private record Row(String key, String shown, String deed) {
    Row(String shown, String deed) {
      this(shown, shown, deed);
    }
  }

  private final Trace theirTrace;
  private final Trace ourTrace;
  private final List<Row> theirs;
  private final List<Row> ours;

  /** The first row that differs, or -1. */
  private final int first;

  Comparison(Trace theirTrace, Trace ourTrace, Set<String> stages) {
    this.theirTrace = theirTrace;
    this.ourTrace = ourTrace;
    int status = ourTrace.status();
    // A framework may word its own error pages as it likes.
    boolean isTheAppsPage =
        status < 400
            || !Response.of(new HttpError(status)).text().equals(ourTrace.response().body().text());
    theirs = rows(theirTrace, stages, isTheAppsPage);
    ours = rows(ourTrace, stages, isTheAppsPage);
    first = Arrays.mismatch(keys(theirs), keys(ours));
  }

  private static String[] keys(List<Row> rows) {
    return rows.stream().map(Row::key).toArray(String[]::new);
  }

  private List<Row> rows(Trace trace, Set<String> stages, boolean withPage) {
    List<Row> rows = new ArrayList<>();
    addSteps(trace.root(), "", new HashSet<>(stages), rows);
    rows.add(new Row("status " + trace.status(), "answers with the status " + trace.status()));
    for (String name : headerNames(withPage)) {
      String value = compared(name, trace.response().header(name));
      rows.add(
          value.isEmpty()
              ? new Row("no " + name, "sends no " + name + " header")
              : new Row(name + ": " + value, "sends the header " + name + ": " + value));
    }
    if (withPage) {
      String body = Phrases.quoted(trace.response().body().text().strip());
      rows.add(new Row("body " + body, "answers " + body));
    }
    return rows;
  }

  /** A stage counts only the first time, since a design may or may not enter it again. */
  private static void addSteps(Span parent, String indent, Set<String> stagesLeft, List<Row> rows) {
    for (Span span : parent.children()) {
      String name = span.name();
      String deed =
          switch (span.kind()) {
            case STAGE -> span.ran() && stagesLeft.remove(name) ? "begins the stage " + name : "";
            case CALL -> span.ran() ? "calls " + name : "";
            case LOG -> "makes the app log \"" + name + "\"";
            default -> "";
          };
      if (!deed.isEmpty()) {
        rows.add(new Row(span.kind() + " " + name, indent + Tree.label(span), deed));
      }
      addSteps(span, deed.isEmpty() ? indent : indent + "  ", stagesLeft, rows);
    }
  }

  /** Those that the apps set, and those that the steps ask for. */
  private Set<String> headerNames(boolean withPage) {
    Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    Stream.of(ourTrace, theirTrace)
        .flatMap(trace -> trace.response().headers().stream())
        .map(Headers.Header::name)
        .filter(
            name ->
                name.matches("(?i)X-.*|Location|Allow|Set-Cookie")
                    || (withPage && name.equalsIgnoreCase("Content-Type")))
        .forEach(names::add);
    return names;
  }

  /** The learner chooses a cookie's format, and need not answer HEAD or OPTIONS. */
  private static String compared(String name, List<String> values) {
    if (name.equalsIgnoreCase("Set-Cookie")) {
      return values.isEmpty() ? "" : "(" + Phrases.count(values.size(), "cookie") + ")";
    }
    return values.stream()
        .flatMap(value -> Stream.of(value.replaceFirst(";.*", "").split(" *, *", -1)))
        .filter(value -> !value.matches("HEAD|OPTIONS"))
        .sorted()
        .collect(joining(", "));
  }

  boolean differs() {
    return first >= 0;
  }

  String inWords() {
    Row wanted = ours.get(first);
    if (wanted.key.startsWith(Kind.STAGE + " ") && !List.of(keys(theirs)).contains(wanted.key)) {
      return "the " + wanted.key + " is missing." + ownCrash();
    }
    return "your framework "
        + theirs.get(first).deed
        + ", but the mini framework "
        + wanted.deed
        + "."
        + ownCrash();
  }

  /** An exception that only the learner's framework has is most likely the cause. */
  private String ownCrash() {
    return Failure.crash(
        theirTrace, Failure.errors(ourTrace).map(Thrown::type).collect(Collectors.toSet()));
  }

  /** The two trees side by side, around their first difference. */
  List<String> lines(Style style) {
    int half = (Math.min(style.width(), 100) - 2) / 2;
    List<String> lines = new ArrayList<>();
    lines.add(style.paint(Ink.BOLD, Text.pad("  Your framework", half + 2) + "The mini framework"));
    int end = Math.min(first + ROWS_AFTER + 1, Math.max(theirs.size(), ours.size()));
    for (int i = Math.max(0, first - ROWS_BEFORE); i < end; i++) {
      String line =
          style.safe(i == first ? "▶ " : "  ")
              + Text.pad(cell(theirs, i, half - 1, style), half)
              + cell(ours, i, half, style);
      lines.add(
          style.paint(
              i == first ? Ink.YELLOW : i > first ? Ink.DIM : Ink.PLAIN, line.stripTrailing()));
    }
    return lines;
  }

  private static String cell(List<Row> rows, int index, int width, Style style) {
    return index < rows.size() ? style.fit(rows.get(index).shown, width) : "";
  }
}
