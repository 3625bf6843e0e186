package dev.reqtrace.tracer.internal.explain;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.events.Source;
import dev.reqtrace.app.internal.report.Fact;
import dev.reqtrace.app.internal.report.Thrown;
import dev.reqtrace.tracer.internal.facts.Evidence;
import dev.reqtrace.tracer.internal.facts.Evidence.Gap;
import dev.reqtrace.tracer.internal.facts.Evidence.Kind;
import dev.reqtrace.tracer.internal.facts.Evidence.Part;
import dev.reqtrace.tracer.internal.facts.Evidence.Value;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.Spans;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.words.Places;
import dev.reqtrace.tracer.trace.Outcome;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One call of one of the app's functions. It leads back from a line to the condition and the values
 * that decided it.
 */
final class Call {
  private static final int MAX_DEPTH = 4;
  private static final int MAX_SENTENCES = 7;
  private static final Pattern NAME = Pattern.compile("(?<![\\w.'\"])[A-Za-z_][\\w.]*");

  private static final String FOR_THE_REQUEST = "(flask\\.)?(g|web\\.ctx|ctx)\\..+";

  final Span span;
  final Evidence evidence;
  private final Trace trace;
  private final Places places;
  private final List<Fact> facts;

  Call(Span span, Trace trace, Places places) {
    this.span = span;
    this.trace = trace;
    this.places = places;
    evidence = Evidence.of(span);
    facts = Spans.factsOfItsLines(span);
  }

  /** The sentences of an explanation, and what they rest on. */
  static final class Reasons {
    final Set<String> sentences = new LinkedHashSet<>();
    final Set<Value> values = new LinkedHashSet<>();
    final Set<Fact> facts = new LinkedHashSet<>();
    boolean isOdd;

    @Override
    public String toString() {
      return sentences.stream().limit(MAX_SENTENCES).collect(joining(" "));
    }
  }

  Source source(int line) {
    return new Source(span.step().source() == null ? "" : span.step().source().file(), line);
  }

  String place(int line) {
    return places.of(source(line));
  }

  /** What an except caught, and where that was thrown. */
  String error(Value caught) {
    return caught.value()
        + (caught.thrownAt() == null ? "" : " at " + places.of(caught.thrownAt()));
  }

  String endedAt(Value end) {
    return span.name()
        + " ended at "
        + place(end.line())
        + (end.code().isEmpty() ? "" : " with `" + brief(end.code()) + "`");
  }

  /** Why the lines of the gap were not reached. */
  Reasons whyNot(Gap gap) {
    Reasons reasons = new Reasons();
    String at = place(gap.line());

    switch (gap.why()) {
      case WAS_FALSE, WAS_TRUE ->
          evidence
              .find(Kind.CONDITION, gap.line())
              .filter(gap::followsFrom)
              .ifPresentOrElse(
                  one -> condition(one, "", reasons, 0),
                  () -> reasons.sentences.add("the condition at " + at + " threw."));
      case NO_TURNS -> passedOver(Kind.LOOP, gap, "the loop at " + at + " ran 0 times", reasons);
      case NO_MATCH ->
          passedOver(Kind.CHOICE, gap, "the match at " + at + " did not choose that case", reasons);
      case NO_ERROR ->
          reasons.sentences.add("the try at " + at + " raised nothing that this except catches.");
      case RETURNED -> under(gap.under(), span.name() + " returned at " + at, reasons, 0);
      case LEFT_LOOP ->
          under(gap.under(), "the break or continue at " + at + " came first", reasons, 0);
      case THREW -> {
        under(gap.under(), at + " threw" + thrownAt(gap.line()), reasons, 0);
        atLine(gap.line(), reasons);
      }
      case NOT_YET -> reasons.sentences.add(span.name() + " has not reached that line yet.");
      case OTHER -> reasons.sentences.add("the statement at " + at + " took another branch.");
    }
    return reasons;
  }

  private void passedOver(Kind statement, Gap gap, String lead, Reasons reasons) {
    evidence
        .find(statement, gap.line())
        .ifPresent(
            value -> {
              reasons.sentences.add(lead + parts(value) + ".");
              behind(value, reasons, 0);
            });
  }

  private String thrownAt(int line) {
    return evidence.values().stream()
        .filter(one -> one.kind() == Kind.CAUGHT && one.line() > line)
        .map(Value::value)
        .findFirst()
        .or(
            () ->
                span.withDescendants().stream()
                    .map(Facts::error)
                    .filter(Objects::nonNull)
                    .map(Thrown::briefly)
                    .findFirst())
        .map(error -> " " + error)
        .orElse("");
  }

  /** Why a line that ran did, and what stands behind its values. */
  Reasons why(Value value, String lead) {
    Reasons reasons = new Reasons();
    if (value.kind() == Kind.CONDITION) {
      condition(value, lead, reasons, 0);
    } else {
      under(value.under(), lead, reasons, 0);
      behind(value, reasons, 0);
    }
    return reasons;
  }

  /** What the line's calls were given, and where the variables that it uses came from. */
  void atLine(int line, Reasons reasons) {
    List<Part> parts =
        evidence.values().stream()
            .filter(
                one ->
                    one.line() == line
                        && (one.kind() == Kind.END
                            || (one.kind() == Kind.CALL && one.value().isEmpty())))
            .flatMap(one -> one.parts().stream())
            .map(Part::plain)
            .distinct()
            .toList();
    if (!parts.isEmpty()) {
      reasons.sentences.add(
          ("There, "
                  + listed(parts)
                  + ". "
                  + Oddities.amongValues(parts.stream().map(Part::value).toList()))
              .strip());
    }
    evidence.values().stream()
        .filter(one -> one.line() == line)
        .forEach(one -> behind(one, reasons, 1));
    // A library's object may have been spoiled by what the app put into it.
    evidence.values().stream()
        .filter(one -> one.kind() == Kind.ASSIGNMENT && !reasons.values.contains(one))
        .filter(
            one ->
                parts.stream().anyMatch(part -> (one.code() + ".").startsWith(part.code() + ".")))
        .limit(2)
        .forEach(one -> assigned(one, reasons, MAX_DEPTH));
    evidence
        .end()
        .filter(end -> end.line() == line)
        .ifPresent(end -> neverSet(end.code(), reasons));
  }

  /** What the line reads from g or the session may never have been put there. */
  private void neverSet(String code, Reasons reasons) {
    for (String name : names(code)) {
      if (isMissingFromSession(name)
          && !code.contains(name + "(")
          && !code.startsWith(name + " =")) {
        reasons.sentences.add(
            "This session has no `"
                + name
                + "`. Give Session an initializer with a first value, or read it with session.get.");
      }
      Span setter = name.matches(FOR_THE_REQUEST) ? skippedSetter(name) : null;
      if (setter != null) {
        reasons.sentences.add(
            "`"
                + name
                + "` is set by "
                + places.named(setter)
                + ", which did not run: "
                + new Skips(trace).cause(setter)
                + ".");
      }
    }
  }

  private boolean isMissingFromSession(String name) {
    return name.startsWith("session.")
        && trace.dialect().equals("webpy")
        && trace.spans().stream()
            .flatMap(one -> one.changes().stream())
            .noneMatch(change -> change.key().equals(name));
  }

  private @Nullable Span skippedSetter(String name) {
    Pattern setting = Pattern.compile("\\s*" + Pattern.quote(name) + " *=[^=].*");
    return trace.spans().stream()
        .filter(
            other ->
                !other.ran()
                    && Spans.sourceLines(other, trace).stream()
                        .anyMatch(line -> setting.matcher(line.text()).matches()))
        .findFirst()
        .orElse(null);
  }

  private static List<String> names(String code) {
    return NAME.matcher(code).results().map(MatchResult::group).distinct().toList();
  }

  /** The lead, and then the condition or the except at that line as its reason. */
  private void under(int line, String lead, Reasons reasons, int depth) {
    Value condition = evidence.find(Kind.CONDITION, line).orElse(null);
    Value caught = evidence.find(Kind.CAUGHT, line).orElse(null);
    if (caught != null) {
      reasons.values.add(caught);
      reasons.sentences.add(
          lead + ", after the except at " + place(line) + " caught " + error(caught) + ".");
    } else if (condition != null
        && depth < MAX_DEPTH
        && !reasons.values.contains(condition)
        && !isRoutine(condition)
        && isSteady(condition)) {
      condition(condition, lead + ", because ", reasons, depth + 1);
    } else {
      reasons.sentences.add(lead + ".");
    }
  }

  /** In a loop, the last turn may not be the one that led here. */
  private static boolean isSteady(Value condition) {
    return condition.timesTrue() == null
        || condition.timesTrue() % Math.max(1, condition.count()) == 0
        || condition.value().equals("true");
  }

  /** Most views begin by asking for the method, which explains nothing about what they did next. */
  static boolean isRoutine(Value condition) {
    return condition.code().matches("(request|web\\.ctx)\\.method *(==|!=|in) *\\S+(, \\S+)*")
        && Oddities.of(condition).isEmpty();
  }

  String verdict(Value condition) {
    return "`"
        + brief(condition.code())
        + "` at "
        + place(condition.line())
        + " was "
        + condition.value();
  }

  private void condition(Value condition, String lead, Reasons reasons, int depth) {
    reasons.values.add(condition);
    int timesTrue = requireNonNullElse(condition.timesTrue(), 0);
    String turns =
        condition.count() < 2
            ? ""
            : timesTrue % condition.count() == 0
                ? " all " + condition.count() + " times"
                : " the last time, and true " + timesTrue + " of " + condition.count() + " times";
    reasons.sentences.add(lead + verdict(condition) + turns + parts(condition) + ".");
    String odd = timesTrue % Math.max(1, condition.count()) == 0 ? Oddities.of(condition) : "";
    if (!odd.isEmpty()) {
      reasons.isOdd = true;
      reasons.sentences.add(odd);
    }
    behind(condition, reasons, depth);
  }

  /** Without a part that is the whole, if its value is only True or False again. */
  private static String parts(Value value) {
    List<Part> parts =
        value.parts().stream()
            .filter(
                part ->
                    !(value.code().replaceFirst("^not ", "").equals(part.code())
                        && part.value().matches("True|False")))
            .toList();
    return parts.isEmpty() ? "" : ": " + listed(parts);
  }

  private static String listed(List<Part> parts) {
    return parts.stream()
        .limit(4)
        .map(part -> "`" + brief(part.code()) + "` was " + shown(part.value()))
        .collect(joining(" and "));
  }

  static String brief(String code) {
    return Style.PLAIN.fit(code, 90);
  }

  static String shown(String value) {
    return Style.PLAIN.fit(value, 50);
  }

  /**
   * What the libraries said at its line, what the app's functions did there, and where its
   * variables were set.
   */
  private void behind(Value value, Reasons reasons, int depth) {
    reasons.values.add(value);
    String code = requireNonNullElse(value.source(), value.code().replaceFirst("^[\\w.]+ = ", ""));
    for (Fact fact : notableAt(value.line())) {
      if (reasons.facts.add(fact)) {
        reasons.sentences.add(Findings.sentence(fact, "It"));
      }
    }
    for (Value call : evidence.values()) {
      if (call.kind() == Kind.CALL
          && code.contains(call.code())
          && call.line() >= value.line()
          && call.line() < value.line() + 8
          && depth < MAX_DEPTH) {
        reasons.values.add(call);
        callee(call)
            .ifPresentOrElse(
                inner -> inner.ending(isNothing(call.value()), reasons, depth + 1),
                () -> {
                  if (call.value().matches("False|None")
                      && !call.code().startsWith("isinstance(")
                      && !call.parts().isEmpty()
                      && value.kind() != Kind.CALL) {
                    reasons.sentences.add(
                        "That call gave " + call.value() + " when " + listed(call.parts()) + ".");
                  }
                });
      }
    }
    names(code).stream()
        .limit(depth < MAX_DEPTH ? 6 : 0)
        .forEach(
            name -> {
              Call setter = assignment(name, value).isPresent() ? this : lastToSet(name);
              setter
                  .assignment(name, value)
                  .filter(set -> !reasons.values.contains(set) && setter.isTelling(set, depth))
                  .ifPresent(set -> setter.assigned(set, reasons, depth + 1));
            });
  }

  private List<Fact> notableAt(int line) {
    return facts.stream()
        .filter(fact -> fact.line() == line && fact.code().wording().weight > Finding.BACKGROUND)
        .toList();
  }

  /** What lasts for the request may have been set by a hook. Otherwise it is this call. */
  private Call lastToSet(String name) {
    return !name.matches(FOR_THE_REQUEST)
        ? this
        : trace.spans().stream()
            .takeWhile(other -> !other.equals(span))
            .filter(other -> Evidence.of(other).values().stream().anyMatch(one -> sets(one, name)))
            .reduce((earlier, later) -> later)
            .map(other -> new Call(other, trace, places))
            .orElse(this);
  }

  private static boolean sets(Value value, String name) {
    return value.setsAVariable()
        && (name.equals(value.code()) || name.startsWith(value.code() + "."));
  }

  /**
   * Further back, only a value that is missing or was chosen by a condition is worth a sentence.
   */
  private boolean isTelling(Value set, int depth) {
    boolean isNotable =
        isNothing(set.value()) || isLiteral(set) || !notableAt(set.line()).isEmpty();
    return set.kind() == Kind.ASSIGNMENT
        && (isNotable || (depth == 0 && !set.value().matches("(?s)\\(\\w+(\\)| \\w+=.*)")));
  }

  static boolean isNothing(String value) {
    return value.matches("None|False|\"\"|\\[]|\\{}|\\(\\)");
  }

  private static boolean isLiteral(Value set) {
    return set.source() != null
        && (set.source().equals(set.value()) || set.source().matches("f?['\"].*"));
  }

  /** The last one before that value, to the name or to what it is an attribute of. */
  private Optional<Value> assignment(String name, Value before) {
    return evidence.values().stream()
        .takeWhile(one -> !one.equals(before))
        .filter(one -> sets(one, name))
        .reduce((earlier, later) -> later);
  }

  void assigned(Value set, Reasons reasons, int depth) {
    reasons.values.add(set);
    boolean isShown = reasons.toString().contains("`" + set.code() + "` was " + shown(set.value()));
    String lead =
        "`"
            + set.code()
            + "` was set"
            + (isShown ? "" : " to " + shown(set.value()))
            + " at "
            + place(set.line())
            + (set.source() == null || isLiteral(set)
                ? ""
                : ", from `" + brief(set.source()) + "`");
    under(isLiteral(set) ? set.under() : 0, lead, reasons, depth);
    behind(set, reasons, depth);
  }

  /** The row of the app's own function that the call went to. */
  private Optional<Call> callee(Value call) {
    return span.children().stream()
        .filter(
            child ->
                call.code()
                    .matches(
                        "(?s)(await )?([\\w.]+\\.)?"
                            + Pattern.quote(child.name().replaceFirst(".*\\.", ""))
                            + "\\(.*"))
        .filter(child -> !Evidence.of(child).values().isEmpty())
        .reduce((earlier, later) -> later)
        .map(child -> new Call(child, trace, places));
  }

  /** How a helper came to its result, if it had a choice or gave nothing. */
  private void ending(boolean gaveNothing, Reasons reasons, int depth) {
    evidence
        .end()
        .filter(end -> span.outcome() == Outcome.OK && !reasons.values.contains(end))
        .filter(end -> gaveNothing || end.under() > 0 || !facts.isEmpty())
        .ifPresent(
            end -> {
              if (!end.code().startsWith("return")) {
                reasons.sentences.add(
                    span.name()
                        + " ended at "
                        + place(end.line())
                        + " without a return, which gives None.");
                evidence.values().stream()
                    .filter(one -> one.kind() == Kind.CONDITION)
                    .reduce((earlier, later) -> later)
                    .ifPresent(last -> condition(last, "", reasons, depth));
              } else {
                under(end.under(), endedAt(end), reasons, depth);
              }
              behind(end, reasons, depth);
            });
  }
}
