package dev.reqtrace.tracer.internal.explain;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.events.Source;
import dev.reqtrace.tracer.internal.facts.Evidence;
import dev.reqtrace.tracer.internal.facts.Evidence.Gap;
import dev.reqtrace.tracer.internal.facts.Evidence.Value;
import dev.reqtrace.tracer.internal.facts.RequestState;
import dev.reqtrace.tracer.internal.facts.Spans;
import dev.reqtrace.tracer.trace.Excerpt;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** What the lines of one call can say: its conditions, what it caught, and what it assigned. */
final class LineFindings {
  /** What a view does when it accepts a form. */
  private static final Pattern SUCCESS = Pattern.compile("\\b(redirect|seeother|commit)\\(");

  private final Trace trace;
  private final Call call;
  private final Map<String, String> sent;
  private final List<Finding> found = new ArrayList<>();

  /** {@code sent} is what came with the request. */
  LineFindings(Trace trace, Call call, Map<String, String> sent) {
    this.trace = trace;
    this.call = call;
    this.sent = sent;
  }

  List<Finding> all(boolean isInTheView) {
    String name = call.span.name();
    for (Value value : call.evidence.values()) {
      String at = call.place(value.line());
      switch (value.kind()) {
        case CONDITION -> condition(value, isInTheView);
        case CAUGHT -> {
          Call.Reasons reasons = new Call.Reasons();
          reasons.sentences.add(
              name
                  + " caught "
                  + call.error(value)
                  + ", with the except at "
                  + at
                  + ", and continued.");
          Source thrownAt = value.thrownAt();
          if (thrownAt != null && thrownAt.equals(call.source(thrownAt.line()))) {
            call.atLine(thrownAt.line(), reasons);
          }
          add(
              reasons,
              value.value(),
              8,
              "error caught except " + name + " " + value.value(),
              value.line());
        }
        case CALL -> {
          if (value.isDropped() && value.value().equals("False")) {
            String core = "`" + Call.brief(value.code()) + "` at " + at + " gave False";
            add(
                call.why(value, core + ", and the code does not check that result"),
                core,
                8,
                name,
                value.line());
          }
        }
        case LOOP ->
            call.evidence.gaps().stream()
                .filter(
                    gap -> gap.line() == value.line() && gap.why() == Evidence.Obstacle.NO_TURNS)
                .forEach(
                    gap -> {
                      Call.Reasons reasons = call.whyNot(gap);
                      Finding loop =
                          Finding.of(
                              reasons,
                              "the loop at " + at,
                              5,
                              "empty loop " + name,
                              call.source(value.line()),
                              call.span);
                      found.add(loop.from("In " + name, 0));
                    });
        case ASSIGNMENT -> {
          turnedTrue(value);
          Call.Reasons reasons = new Call.Reasons();
          call.assigned(value, reasons, 0);
          boolean cameEmpty =
              Call.isNothing(value.value())
                  && value.source() != null
                  && value.source().endsWith(")");
          found.add(
              new Finding(
                  reasons.toString(),
                  "`" + value.code() + "` was set to " + Call.shown(value.value()) + " at " + at,
                  cameEmpty ? 4 : 2,
                  Topics.of(value.code() + " " + value.source() + (cameEmpty ? " empty" : "")),
                  call.source(value.line()),
                  call.span));
        }
        default -> {}
      }
    }
    return found;
  }

  /** A condition is as unusual as what led to it, and as what came of it. */
  private void condition(Value condition, boolean isInTheView) {
    Gap skipped =
        call.evidence.gaps().stream()
            .filter(gap -> gap.followsFrom(condition))
            .findFirst()
            .orElse(null);
    Value end =
        call.evidence
            .end()
            .filter(last -> last.under() == condition.line() && last.code().startsWith("return"))
            .orElse(null);
    String lead =
        "In "
            + call.span.name()
            + ", "
            + (end != null
                ? "`" + Call.brief(end.code()) + "` at line " + end.line() + " ran, because "
                : skipped == null
                    ? ""
                    : (skipped.first() == skipped.last()
                            ? "line " + skipped.first()
                            : "lines " + skipped.first() + " to " + skipped.last())
                        + " did not run, because ");
    Call.Reasons reasons = call.why(condition, lead);
    boolean isRefused =
        reasons.values.stream()
            .anyMatch(one -> one.kind() == Evidence.Kind.CALL && one.value().equals("False"));
    boolean foundNothing =
        reasons.values.stream()
            .anyMatch(one -> one.kind() == Evidence.Kind.CALL && Call.isNothing(one.value()));

    int weight =
        2
            + (isRefused ? 2 : foundNothing ? 1 : 0)
            + (isInTheView ? 1 : 0)
            + (skipped != null || end != null ? 1 : 0);
    // A form that is accepted is answered with a redirect, or a 201.
    boolean wasRefused =
        trace.status() >= 400 || (!RequestState.onlyReads(trace) && trace.status() == 200);
    String skippedCode = skipped == null ? "" : skippedCode(skipped);
    if (wasRefused) {
      weight +=
          SUCCESS.matcher(skippedCode).find() && trace.status() == 200
              ? 3
              : end != null || (skipped != null && foundNothing) ? 2 : 0;
    }
    weight += end != null && !isInTheView && call.span.step().role() != null ? 4 : 0;
    weight =
        Math.max(
            weight,
            reasons.facts.stream()
                .mapToInt(fact -> Finding.weight(fact, trace) + 1)
                .max()
                .orElse(0));
    weight = reasons.isOdd ? 9 : Call.isRoutine(condition) ? 1 : Math.min(weight, 9);
    add(
        reasons,
        call.verdict(condition),
        weight,
        call.span.name() + " " + skippedCode,
        condition.line());
  }

  /** A question often names what did not happen. */
  private String skippedCode(Gap gap) {
    return Spans.sourceLines(call.span, trace).stream()
        .filter(line -> gap.first() <= line.number() && line.number() <= gap.last())
        .map(Excerpt.Line::text)
        .collect(joining(" "));
  }

  /** A field that says no, and that some line or library made True. */
  private void turnedTrue(Value set) {
    sent.forEach(
        (key, text) -> {
          String name = key.substring(key.lastIndexOf('.') + 1);
          if (key.matches("request\\.(query|form)\\..+")
              && Oddities.saysNo(text)
              && (set.value().contains('"' + name + "\": True")
                  || (set.code().equals(name) && set.value().equals("True")))) {
            String core = "`" + name + "` came as the text " + text;
            String sentence =
                core
                    + ", but is True after `"
                    + Call.brief(requireNonNullElse(set.source(), set.code()))
                    + "` at "
                    + call.place(set.line())
                    + ". bool() and type=bool turn any text that is not empty into True. Compare the text instead.";
            found.add(
                new Finding(
                    sentence, core, 8, Topics.of(name), call.source(set.line()), call.span));
          }
        });
  }

  private void add(Call.Reasons reasons, String core, int weight, String topics, int line) {
    found.add(Finding.of(reasons, core, weight, topics, call.source(line), call.span));
  }
}
