package dev.reqtrace.tracer.internal.view;

import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.internal.report.Fact;
import dev.reqtrace.app.internal.report.Thrown;
import dev.reqtrace.tracer.internal.explain.Finding;
import dev.reqtrace.tracer.internal.facts.Evidence;
import dev.reqtrace.tracer.internal.facts.Evidence.Kind;
import dev.reqtrace.tracer.internal.facts.Evidence.Value;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.Spans;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.trace.Outcome;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * A function's source as it ran: lines that were not reached are marked, and values stand beside
 * the others.
 */
public final class LinesAsRun {
  /** Their results say nothing that their arguments did not. */
  private static final Pattern EVERYDAY =
      Pattern.compile(
          "(?s)(print|len|str|range|enumerate|zip|list|dict|tuple|set)\\(.*|.*\\.(append|add|extend|strip|format|join)\\([^()]*\\)");

  /** {@code notes} are what the line did, in the order in which it did it. */
  public record Line(int number, String text, boolean isReached, List<String> notes) {}

  private LinesAsRun() {}

  /** Empty if the span has no evidence, or the trace not its source. */
  public static List<Line> of(Trace trace, Span span) {
    Evidence evidence = Evidence.of(span);
    if (evidence.values().isEmpty()) {
      return List.of();
    }
    Map<Integer, List<String>> notes = new HashMap<>();
    for (Value value : evidence.values()) {
      String note = note(value, evidence, span);
      if (!note.isEmpty()) {
        notes.computeIfAbsent(value.line(), unused -> new ArrayList<>()).add(note);
      }
    }
    for (Fact fact :
        Spans.factsOfItsLines(span).stream()
            .filter(one -> one.code().wording().weight > Finding.BACKGROUND)
            .toList()) {
      notes
          .computeIfAbsent(fact.line(), unused -> new ArrayList<>())
          .add((Finding.weight(fact, trace) >= Finding.UNUSUAL ? "! " : "") + fact.remark());
    }
    return Spans.sourceLines(span, trace).stream()
        .map(
            line ->
                new Line(
                    line.number(),
                    line.text(),
                    evidence.gapAt(line.number()).isEmpty(),
                    notes.getOrDefault(line.number(), List.of())))
        .toList();
  }

  private static String note(Value value, Evidence evidence, Span span) {
    String parts =
        value.parts().stream()
            .filter(
                part ->
                    !(value.kind() == Kind.CONDITION
                        && part.code().equals(value.code())
                        && part.value().matches("True|False")))
            .filter(
                part ->
                    value.kind() != Kind.CALL
                        || value.value().matches("|None|False")
                        || isNew(part, evidence))
            .map(part -> shortened(part.plain().code()) + " = " + Style.PLAIN.fit(part.value(), 60))
            .collect(joining(", "));
    String turns =
        value.count() < 2
            ? ""
            : " ("
                + value.count()
                + " times"
                + (value.first() == null ? "" : "; at first " + value.first())
                + ")";
    return switch (value.kind()) {
      case ARGUMENT, ASSIGNMENT ->
          value.value().equals(String.valueOf(value.source()).replace('\'', '"'))
              ? ""
              : value.code() + " = " + value.value() + turns;
      case ADDITION -> value.code() + " changed by " + value.value() + turns;
      case CALL ->
          isToldElsewhere(value, evidence)
                  || (value.isDropped() && value.value().matches("None|\\(\\w+\\)"))
                  || (EVERYDAY.matcher(value.code()).matches() && !value.value().isEmpty())
              ? ""
              : shortened(value.code())
                  + (!value.value().isEmpty()
                      ? " → " + Style.PLAIN.fit(value.value(), 60)
                      : evidence.end().isPresent() ? " threw" : " has not returned yet")
                  + (parts.isEmpty() ? "" : ", with " + parts)
                  + turns;
      case CONDITION ->
          value.value()
              + (value.count() < 2
                  ? ""
                  : " (true " + value.timesTrue() + " of " + value.count() + " times)")
              + (parts.isEmpty() ? "" : ": " + parts);
      case LOOP -> Phrases.count(value.count(), "turn") + (parts.isEmpty() ? "" : ": " + parts);
      case CHOICE -> parts;
      case CAUGHT -> "caught " + value.value() + turns;
      case END ->
          span.outcome() != Outcome.THREW
              ? returned(value, span)
              : "✗ "
                  + span.withDescendants().stream()
                      .map(Facts::error)
                      .filter(Objects::nonNull)
                      .map(Thrown::briefly)
                      .reduce((a, b) -> Facts.error(span) == null ? b : a)
                      .orElse("threw")
                  + (parts.isEmpty() ? "" : ", with " + parts);
    };
  }

  /** A literal or a call has said its value already. */
  private static String returned(Value end, Span span) {
    return end.code().matches("return [A-Za-z_].*[^)]")
            && !span.attribute("result").isEmpty()
            && !end.code().endsWith(" " + span.attribute("result"))
        ? "→ " + Style.PLAIN.fit(span.attribute("result"), 60)
        : "";
  }

  /** Whether an argument's value stands beside no other line, as that of a global does not. */
  private static boolean isNew(Evidence.Part argument, Evidence evidence) {
    String code = argument.code().replaceFirst("^\\w+=(?!=)", "");
    return !argument.value().equals(code)
        && !argument.value().matches("\\([\\w ]+\\)")
        && evidence.values().stream()
            .noneMatch(other -> other.code().equals(code) && !argument.value().startsWith("["));
  }

  /**
   * As what a variable was set to, or as a part of a condition. An object on the way to another
   * call says nothing.
   */
  private static boolean isToldElsewhere(Value call, Evidence evidence) {
    return evidence.values().stream()
        .filter(
            other ->
                other.line() <= call.line()
                    && call.line() < other.line() + 8
                    && !other.equals(call))
        .anyMatch(
            other ->
                call.code().equals(other.source())
                    || (other.kind() != Kind.CALL
                        && other.parts().stream().anyMatch(part -> part.code().equals(call.code())))
                    || (other.kind() == Kind.CALL
                        && other.code().startsWith(call.code() + ".")
                        && call.value().matches("\\(\\w+\\)")));
  }

  /** The source beside it has the arguments. */
  private static String shortened(String code) {
    return code.length() <= 32
        ? code
        : code.replaceFirst(
            "(?s)\\(.*[)…]$",
            code.matches("(?s).*\\)\\.\\w+\\(\\)")
                ? "(…)" + code.substring(code.lastIndexOf('.'))
                : "(…)");
  }

  public static List<String> draw(List<Line> lines, Style style) {
    int margin =
        lines.isEmpty()
            ? 0
            : lines.get(0).text.length() - lines.get(0).text.stripLeading().length();
    List<String> out = new ArrayList<>();
    for (Line line : lines) {
      String text =
          style.safe(
              line.text
                  .substring(
                      Math.min(margin, line.text.length() - line.text.stripLeading().length()))
                  .replace("\t", "    ")
                  .stripTrailing());
      String lead =
          style.safe(
              String.format(
                  Locale.ROOT,
                  "%s%4d │ ",
                  line.isReached || text.isEmpty() ? " " : style.ascii() ? "-" : "⊘",
                  line.number));
      String gutter = style.paint(Ink.DIM, style.safe("      │ "));
      int room = style.width() - lead.length();
      Deque<String> notes =
          new ArrayDeque<>(
              line.notes.stream()
                  .map(note -> style.fit(note, (note.startsWith("! ") ? 4 : 2) * room))
                  .toList());
      String all = String.join("; ", notes);
      boolean fits = !notes.isEmpty() && Text.width(text) + 4 + Text.width(all) <= room;
      out.add(
          style.paint(Ink.DIM, lead)
              + style.paint(line.isReached ? Ink.PLAIN : Ink.DIM, style.fit(text, room))
              + (fits ? style.paint(Ink.GREEN, "  # " + all) : ""));
      String indent =
          " ".repeat(Math.min(room / 3, text.length() - text.stripLeading().length() + 2));
      for (String note : fits ? List.<String>of() : notes) {
        Text.wrap(note, room - indent.length() - 2)
            .forEach(
                part ->
                    out.add(
                        gutter
                            + style.paint(
                                note.startsWith("! ") ? Ink.YELLOW : Ink.GREEN,
                                indent + "# " + part)));
      }
    }
    return out;
  }
}
