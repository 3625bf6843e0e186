package dev.reqtrace.tracer.internal.commands;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.tracer.internal.debug.Stepper;
import dev.reqtrace.tracer.internal.explain.Why;
import dev.reqtrace.tracer.internal.explain.WhyQuestion;
import dev.reqtrace.tracer.internal.facts.Evidence;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.Spans;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.internal.view.LinesAsRun;
import dev.reqtrace.tracer.internal.words.Places;
import dev.reqtrace.tracer.trace.Outcome;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The commands that say why, and show what happened inside a function. */
final class EvidenceCommands {
  private static final int SHORT_FUNCTION = 24;

  private final ReplState repl;
  private final Out out;

  EvidenceCommands(ReplState repl) {
    this.repl = repl;
    out = repl.out;
  }

  List<Command> commands() {
    return List.of(
        new Command(
            "why [NAME|FILE:LINE|QUESTION]",
            "Tells why a function, a line or a stage ran or did not, or explains the status, the session or a cookie. With no name, or with a question in your own words, it tells what was unusual.",
            "why audit",
            this::whyNames,
            this::why),
        new Command(
            "lines [NAME [N]]",
            "Shows a Python function's source as it ran, with its values. Lines that were not reached are marked. N picks one of several calls.",
            "lines login",
            () ->
                repl.debugger.stepper() == null
                    ? List.of()
                    : backThroughRedirects()
                        .flatMap(trace -> withLines(trace).stream())
                        .map(Span::name)
                        .distinct()
                        .toList(),
            this::lines),
        Command.bare(
            "locals",
            "Shows the variables of the Python function that this step is in.",
            this::locals));
  }

  /** When nothing stood out, a short view is shown as it ran, for the reader to judge. */
  private void why(String question) {
    WhyQuestion asked = new WhyQuestion(repl.focus(), repl.history.traces());
    WhyQuestion.Answer answer = asked.answer(question);
    answer.paragraphs().forEach(this::paragraph);
    if (!answer.isSure()) {
      Stream.of(asked.mostTelling(), repl.focus()).distinct().forEach(this::showTheView);
    }
  }

  private void showTheView(Trace trace) {
    Span call = mainCall(trace);
    if (call == null) {
      return;
    }
    List<LinesAsRun.Line> lines = LinesAsRun.of(trace, call);
    if (lines.size() > SHORT_FUNCTION && trace.id().equals(repl.focus().id())) {
      out.say(Ink.DIM, "`lines " + call.name() + "` shows each of its lines, with the values.");
    } else if (lines.size() <= SHORT_FUNCTION
        && lines.stream().anyMatch(line -> !line.notes().isEmpty())) {
      out.say(Ink.BOLD, "This is how " + new Places(trace).named(call) + " ran:");
      out.lines(LinesAsRun.draw(lines, out.style()));
    }
  }

  private void paragraph(WhyQuestion.Paragraph paragraph) {
    String text = paragraph.text();
    String number = text.matches("(?s)\\d\\. .*") ? text.substring(0, 3) : "";
    out.lines(out.style().hang(number, Ink.BOLD, text.substring(number.length()), Ink.PLAIN));
  }

  private Set<String> whyNames() {
    Set<String> names = repl.names();
    names.addAll(List.of("status", "session", "cookie"));
    return names;
  }

  private static List<Span> withLines(Trace trace) {
    return trace.spans().stream().filter(span -> !Evidence.of(span).values().isEmpty()).toList();
  }

  private void requirePython(String command) {
    if (!Facts.isReal(repl.focus())) {
      throw new UserError(
          command + " is recorded only for a Python app; here, try source NAME and ctx");
    }
  }

  private void lines(String rest) {
    requirePython("lines");
    Text.Split words = Text.firstWord(rest);
    Trace last = repl.focus();
    Trace trace =
        backThroughRedirects()
            .filter(one -> !rest.isEmpty() && !callsOf(words.word(), one).isEmpty())
            .findFirst()
            .orElse(last);
    List<Span> calls =
        rest.isEmpty() ? Stream.ofNullable(inFocus()).toList() : callsOf(words.word(), trace);
    if (calls.isEmpty()) {
      if (rest.isEmpty()) {
        throw new UserError(
            Evidence.of(trace.root()).functions().isEmpty()
                ? "this trace has no lines"
                : "no function of the app has run in this request");
      }
      new WhyQuestion(trace, repl.history.traces())
          .answer(words.word())
          .paragraphs()
          .forEach(this::paragraph);
      return;
    }
    if (!words.rest().matches("|[1-9]\\d{0,5}")
        || (!words.rest().isEmpty() && Integer.parseInt(words.rest()) > calls.size())) {
      throw new UserError("after the name, write a number from 1 to " + calls.size());
    }
    Span call =
        !words.rest().isEmpty()
            ? calls.get(Integer.parseInt(words.rest()) - 1)
            : calls.stream()
                .filter(span -> span.outcome() == Outcome.THREW)
                .findFirst()
                .orElse(calls.get(0));
    String which =
        calls.size() == 1
            ? ""
            : ", call "
                + (calls.indexOf(call) + 1)
                + " of the "
                + calls.size()
                + " kept; `lines "
                + words.word()
                + " N` shows another";
    String where = trace.id().equals(last.id()) ? "" : WhyQuestion.label(trace, true) + ": ";
    out.say(Ink.BOLD, where + new Places(trace).named(call) + which);
    out.lines(LinesAsRun.draw(LinesAsRun.of(trace, call), out.style()));
  }

  /** The request in focus, and then those whose redirects led to it. */
  private Stream<Trace> backThroughRedirects() {
    Trace last = repl.focus();
    List<Trace> earlier = WhyQuestion.earlier(last, repl.history.traces());
    return Stream.concat(Stream.of(last), WhyQuestion.redirectsTo(last, earlier).stream());
  }

  private static List<Span> callsOf(String name, Trace trace) {
    return withLines(trace).stream().filter(span -> goesBy(span, name, trace)).toList();
  }

  private static boolean goesBy(Span span, String name, Trace trace) {
    return span.name().equals(name)
        || span.name().endsWith("." + name)
        || trace.registered().stream()
            .anyMatch(one -> Why.isCalled(one, name) && Why.is(span, one));
  }

  /** At a stop, the function that it is in. */
  private @Nullable Span inFocus() {
    Span open = repl.isStepping() ? innermost() : null;
    return open != null ? open : mainCall(repl.focus());
  }

  /** The function that threw, or else the view. */
  private static @Nullable Span mainCall(Trace trace) {
    List<Span> all = withLines(trace);
    return all.stream()
        .filter(span -> span.outcome() == Outcome.THREW)
        .reduce((outer, inner) -> inner)
        .or(() -> all.stream().filter(Spans::isRoute).findFirst())
        .or(
            () ->
                all.stream()
                    .filter(
                        span -> !span.attribute("result").isEmpty() && span.step().role() != null)
                    .findFirst())
        .or(() -> all.stream().reduce((earlier, later) -> later))
        .orElse(null);
  }

  /** The marked row has not begun, so it does not count. */
  private @Nullable Span innermost() {
    Stepper stepper = repl.stepper();
    List<Span> open = stepper.timeline().stack(stepper.position());
    return open.subList(0, open.size() - 1).stream()
        .filter(span -> !Evidence.of(span).values().isEmpty())
        .reduce((outer, inner) -> inner)
        .orElse(null);
  }

  private void locals() {
    requirePython("locals");
    Span call = repl.isStepping() ? innermost() : inFocus();
    if (call == null) {
      out.say("This step is not in a function of the app. Step into one.");
      return;
    }
    Stepper stepper = repl.isStepping() ? repl.stepper() : null;
    boolean isPresent =
        stepper != null && stepper.isLive() && stepper.position() == stepper.furthest();
    Map<String, String> variables = new LinkedHashMap<>();
    for (Evidence.Value value : Evidence.of(call).values()) {
      boolean isSet =
          stepper == null
              || isPresent
              || requireNonNullElse(value.rowsBefore(), 0) < stepper.position();
      if (value.setsAVariable() && isSet && value.code().matches("[\\w, ]+")) {
        // Of a loop, only the first and the last turn are kept.
        variables.put(
            value.code(),
            value.first() == null || stepper == null || isPresent
                ? value.value()
                : value.first() + " at the start, " + value.value() + " at the end");
      }
    }
    out.say(Ink.BOLD, "In " + new Places(repl.focus()).named(call) + ", as they were last set:");
    if (variables.isEmpty()) {
      out.say("  no variables yet");
    }
    out.table(
        variables.entrySet().stream().map(one -> List.of(one.getKey(), one.getValue())).toList());
  }
}
