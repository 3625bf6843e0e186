package dev.reqtrace.tracer.internal.commands;

import static java.util.Objects.requireNonNull;

import dev.reqtrace.app.events.Registration;
import dev.reqtrace.tracer.internal.debug.Stepper;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.RequestState;
import dev.reqtrace.tracer.internal.facts.StateKeys;
import dev.reqtrace.tracer.internal.facts.Timeline;
import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.view.Brief;
import dev.reqtrace.tracer.internal.view.Tree;
import dev.reqtrace.tracer.internal.words.Glossary;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.internal.words.Vocabulary;
import dev.reqtrace.tracer.trace.Body;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The commands that look at a request without changing it. */
final class LookCommands {

  private static final int MAX_BODY_LINES = 200;

  private final ReplState repl;
  private final Out out;

  LookCommands(ReplState repl) {
    this.repl = repl;
    out = repl.out;
  }

  List<Command> commands() {
    return List.of(
        Command.bare(
            "ctx",
            "Shows the state at this step: contexts, request, g, session, response.",
            this::ctx),
        new Command(
            "print KEY",
            "Shows one value at this step, or all values under a name such as session. In a paused Python app it takes any expression.",
            "print session.user",
            this::keys,
            this::print),
        Command.bare(
            "stack",
            "Shows the steps that this one is inside, and the stack of contexts.",
            this::stack),
        new Command(
            "tree [brief|full]",
            "Shows the current step again, or the last tree. `tree full` shows every row, with no repeats folded.",
            "tree brief",
            () -> List.of("brief", "full"),
            this::tree),
        new Command(
            "brief [on|off]",
            "Shows the last tree with only your own functions, skips and traps. `brief on` does this for every tree.",
            "brief on",
            () -> List.of("on", "off"),
            this::brief),
        Command.bare(
            "response", "Shows the last response: status, headers and body.", this::response),
        new Command(
            "explain [TERM]",
            "Tells what a word or a status means, and what Flask and web.py call a stage or a kind of hook.",
            "explain teardown",
            Vocabulary::terms,
            this::explain));
  }

  private Map<String, String> state() {
    Stepper stepper = repl.stepper();
    boolean overtaken =
        stepper.isAtEnd() && !repl.lastTrace().id().equals(stepper.timeline().trace().id());
    Timeline timeline = overtaken ? new Timeline(repl.lastTrace()) : stepper.timeline();
    Map<String, String> state = RequestState.of(timeline.trace());
    state.putAll(timeline.state(overtaken ? timeline.end() : stepper.position()));
    return state;
  }

  private Collection<String> keys() {
    return repl.debugger.stepper() == null ? List.of() : state().keySet();
  }

  private void ctx() {
    Stepper stepper = repl.stepper();
    int at = stepper.position();
    out.say(
        Ink.BOLD,
        stepper.isAtEnd()
            ? "After the request:"
            : "At step " + at + ", before " + stepper.timeline().span(at).name() + ":");
    Map<String, String> state = state();
    state.putIfAbsent("contexts", "none on this thread");
    table(state);
  }

  private void print(String typed) {
    String key = typed.replaceFirst("^request\\.args\\b", "request.query");
    Map<String, String> state = state();
    List<String> keys = List.copyOf(state.keySet());
    state.keySet().removeIf(known -> !StateKeys.isWithin(known, key));
    if (!state.isEmpty()) {
      table(state);
    } else if (key.matches("request\\.(query|form|json|cookies|body)")) {
      out.say("The request has nothing in " + key + ".");
    } else if (repl.app().runtime() != null && !key.matches("(session|arg|header)\\.[\\w-]+")) {
      evaluate(typed);
    } else if (StateKeys.PARTS.contains(StateKeys.partOf(key))) {
      String nearest = Spelling.nearest(key, keys);
      out.say(
          key
              + " is not set at this step."
              + (nearest == null ? "" : " There is " + nearest + "."));
    } else {
      throw new UserError(
          Spelling.unknown(
              "key",
              key,
              Stream.concat(keys.stream(), StateKeys.PARTS.stream()).distinct().toList()));
    }
  }

  private void evaluate(String expression) {
    Stepper stepper = repl.stepper();
    if (!stepper.isLive() || stepper.position() != stepper.furthest()) {
      throw new UserError(
          expression
              + " is not in the recorded state, and Python can evaluate it only at the step where a request is paused");
    }
    stepper.evaluate(expression).lines().forEach(out::say);
  }

  private void table(Map<String, String> state) {
    out.table(
        state.entrySet().stream()
            .sorted(
                Comparator.comparing(
                    entry -> StateKeys.PARTS.indexOf(StateKeys.partOf(entry.getKey()))))
            .map(entry -> List.of(entry.getKey(), entry.getValue()))
            .toList());
  }

  private void stack() {
    Stepper stepper = repl.stepper();
    List<Span> open = stepper.timeline().stack(stepper.position());
    out.say(
        Ink.BOLD,
        open.isEmpty()
            ? "The request has finished, so no call is open."
            : "Calls, outermost first:");
    out.table(
        open.stream()
            .map(
                span ->
                    List.of(
                        span.name(),
                        span.step().source() == null
                            ? "the framework"
                            : span.step().source().toString()))
            .toList());
    out.say(Ink.BOLD, "Contexts, bottom first:");
    out.say("  " + state().getOrDefault("contexts", "none"));
    for (int stop = stepper.position(); stop > 0; stop--) {
      Span thrower = stepper.timeline().throwerBefore(stop);
      if (thrower != null && !Phrases.frames(thrower).isEmpty()) {
        frames(thrower);
        return;
      }
    }
  }

  private void frames(Span thrower) {
    out.say(
        Ink.BOLD,
        "When " + requireNonNull(Facts.error(thrower)).briefly() + " was thrown, innermost first:");
    for (String frame : Phrases.frames(thrower)) {
      List<String> lines = frame.lines().toList();
      out.say(Ink.CYAN, "  " + lines.get(0));
      lines.stream()
          .skip(1)
          .forEach(
              local -> out.lines(List.of(out.style().fit("    " + local, out.style().width()))));
    }
  }

  private void brief(String rest) {
    if (rest.isEmpty()) {
      out.lines(new Tree(out.style(), repl.extent).lines(Brief.of(repl.focus())));
    } else if (rest.matches("on|off")) {
      repl.isBrief = rest.equals("on");
      out.say(
          repl.isBrief
              ? "Trees are brief from now on."
              : "Trees show the framework's steps too from now on.");
    } else {
      throw new UserError("write brief, brief on or brief off");
    }
  }

  private void tree(String rest) {
    if (rest.matches("-*brief")) {
      brief("");
    } else if (rest.matches("-*full")) {
      out.lines(new Tree(out.style(), Tree.Extent.FULL).lines(repl.focus()));
    } else if (!rest.isEmpty()) {
      throw new UserError("write tree, tree brief or tree full");
    } else if (repl.isStepping()) {
      repl.show(repl.stepper());
    } else {
      repl.finished(repl.lastTrace());
    }
  }

  private void response() {
    Trace.Answered response = repl.lastTrace().response();
    out.say(Ink.BOLD, Phrases.status(response.status()));
    response.headers().forEach(header -> out.say(Ink.CYAN, header.name() + ": " + header.value()));
    Body body = response.body();
    List<String> lines = body.text().lines().toList();
    if (body.size() > 0) {
      out.blank();
      lines.stream().limit(MAX_BODY_LINES).forEach(line -> out.say(line.replace("\t", "  ")));
    }
    if (body.binary() || body.cut() || lines.size() > MAX_BODY_LINES) {
      out.say(Ink.DIM, "(" + body.size() + " bytes in all" + (body.binary() ? ", not text)" : ")"));
    }
  }

  private void explain(String typed) {
    if (typed.isEmpty() && !repl.isStepping()) {
      out.say(
          "explain knows: "
              + String.join(", ", Glossary.terms())
              + "; everyday words such as cookie; and statuses such as 404.");
      return;
    }
    String term =
        typed.isEmpty()
            ? Glossary.termFor(repl.stepper().timeline().span(repl.stepper().position()))
            : typed;
    if (Glossary.lookUp(term) == null) {
      term = repl.called(typed).stream().map(Registration::role).findFirst().orElse(term);
    }
    String meant = Vocabulary.termFor(term);
    if (meant == null) {
      throw new UserError(Spelling.unknown("term", term, Vocabulary.terms()));
    }
    Glossary.Entry entry = Glossary.lookUp(meant);
    out.say(Ink.BOLD, meant);
    if (entry == null) {
      out.say(Vocabulary.meaning(meant));
      return;
    }
    out.say(entry.meaning());
    out.table(List.of(List.of("In Flask", entry.flask()), List.of("In web.py", entry.webpy())));
  }
}
