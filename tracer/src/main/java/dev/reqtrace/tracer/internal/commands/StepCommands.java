package dev.reqtrace.tracer.internal.commands;

import dev.reqtrace.app.Request;
import dev.reqtrace.app.events.Registration;
import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.report.Thrown;
import dev.reqtrace.tracer.internal.debug.Breakpoints;
import dev.reqtrace.tracer.internal.debug.Stepper;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.StateKeys;
import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.internal.words.Glossary;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;

/** The commands that move through a request, and those that say where to stop. */
final class StepCommands {

  private final ReplState repl;
  private final Breakpoints breakpoints;

  StepCommands(ReplState repl) {
    this.repl = repl;
    breakpoints = repl.debugger.breakpoints();
  }

  List<Command> commands() {
    return List.of(
        new Command(
            "step [N]",
            "Goes to the next step, even if it is inside the marked one.",
            "step 3",
            rest -> forward(stepper -> stepper.step(count(rest)))),
        Command.bare(
            "next",
            "Runs the marked step and all the steps inside it.",
            () -> forward(Stepper::next)),
        Command.bare(
            "out",
            "Runs to the end of the step that contains the marked one.",
            () -> forward(Stepper::out)),
        Command.bare(
            "continue",
            "Runs to the next breakpoint, or to the end.",
            () -> forward(Stepper::resume)),
        new Command(
            "back [N]",
            "Shows the previous step, with the state as it was then. Nothing is undone.",
            "back 2",
            this::back),
        new Command(
            "goto N",
            "Goes to a step by its number, backward or forward.",
            "goto 7",
            rest -> move(stepper -> stepper.goTo(count(rest)))),
        Command.bare(
            "restart", "Starts the same request again, paused at its first step.", this::restart),
        Command.bare(
            "abort",
            "Ends the paused request at your next function. Teardown still runs.",
            this::abort),
        new Command(
            "break [NAME|FILE:LINE|throw]",
            "Stops before a stage or function, or just after anything is thrown. With no name, it lists the breakpoints.",
            "break delegate",
            this::breakNames,
            this::breakAt),
        new Command(
            "watch KEY",
            "Stops just after a value changes.",
            "watch session.user",
            () -> StateKeys.PARTS,
            this::watch),
        new Command(
            "unbreak [NAME|KEY]",
            "Removes a breakpoint or a watch, or all of them.",
            "unbreak delegate",
            this::setNames,
            this::delete));
  }

  private void forward(Consumer<Stepper> how) {
    if (repl.stepper().isAtEnd()) {
      repl.out.say("The request has finished. Try back, restart, or a new request.");
    } else {
      move(how);
    }
  }

  private void move(Consumer<Stepper> how) {
    Stepper stepper = repl.stepper();
    boolean wasLive = stepper.isLive();
    how.accept(stepper);
    repl.show(stepper);
    for (String order : wasLive ? stepper.unusedOrders() : List.<String>of()) {
      repl.out.say(
          Ink.YELLOW, "`" + order + "` had no effect: the request ended before it could apply.");
    }
  }

  private void back(String rest) {
    if (repl.stepper().position() == 1) {
      repl.out.say("This is the first step.");
    } else {
      move(stepper -> stepper.goTo(stepper.position() - count(rest)));
    }
  }

  private static int count(String text) {
    if (!text.matches("|[1-9][0-9]{0,7}")) {
      throw new UserError("expected a number that is 1 or more, not '" + text + "'");
    }
    return text.isEmpty() ? 1 : Integer.parseInt(text);
  }

  private void restart() {
    Request request = repl.stepper().request();
    if (request == null) {
      move(stepper -> stepper.goTo(1));
      return;
    }
    repl.abandonPaused();
    repl.show(repl.debugger.send(repl.app(), request, repl.jar(), true, true));
  }

  private void abort() {
    if (!repl.debugger.isPaused()) {
      throw new UserError("no request is paused");
    }
    move(Stepper::abort);
    if (repl.stepper().timeline().trace().spans().stream()
        .noneMatch(span -> Facts.threw(span, Thrown.Kind.ABORT))) {
      repl.out.say(Ink.YELLOW, "Nothing was left to abort, so the request ended as usual.");
    }
  }

  private Set<String> breakNames() {
    Set<String> names = repl.names();
    names.add(Breakpoints.THROW);
    return names;
  }

  private void breakAt(String typed) {
    if (typed.isEmpty()) {
      repl.out.say(
          breakpoints.list().isEmpty()
              ? "No breakpoints. Try break delegate."
              : String.join(", ", breakpoints.list()));
      return;
    }
    Matcher place = LineBreaks.PLACE.matcher(typed);
    if (place.matches() && !breakNames().contains(typed)) {
      LineBreaks.Found found =
          LineBreaks.find(repl.app(), place.group(1), Integer.parseInt(place.group(2)));
      found.names().forEach(name -> breakAt(name, found.file()));
      repl.out.say(
          "Requests stop before functions, not at lines. They will stop before "
              + String.join(" and ", found.names())
              + ", "
              + found.relation()
              + ".");
      return;
    }
    List<Registration> named = repl.called(typed);
    String name = named.isEmpty() ? typed : named.get(0).name();
    boolean known = breakNames().contains(name) || Glossary.lookUp(name) != null;
    if (!known && Spelling.nearest(name, breakNames()) != null) {
      throw new UserError(Spelling.unknown("name", name, breakNames()));
    }
    boolean isOneOfSeveral = !named.isEmpty() && repl.called(name).size() > named.size();
    if (isOneOfSeveral) {
      breakpoints.breakAt(
          typed,
          step ->
              step.name().equals(name)
                  && named.stream().anyMatch(one -> isAt(step, one.source().file())));
    } else {
      breakAt(name, "");
    }
    repl.out.say(
        name.equals(Breakpoints.THROW)
            ? "Requests will stop just after anything is thrown."
            : "Requests will stop before " + (isOneOfSeveral ? typed : name) + ".");
    if (!known) {
      repl.out.say(
          Ink.YELLOW,
          "Nothing is registered as "
              + name
              + ", so only a span or log of that name can stop here.");
    }
  }

  /** In any file, if that is empty. */
  private void breakAt(String name, String file) {
    breakpoints.breakAt(
        name, step -> step.name().equals(name) && (file.isEmpty() || isAt(step, file)));
  }

  /** Not by its line, which moves when the file is edited. */
  private static boolean isAt(Step step, String file) {
    return step.source() != null && ("/" + step.source().file()).endsWith("/" + file);
  }

  private void watch(String key) {
    String root = StateKeys.partOf(key);
    if (!StateKeys.PARTS.contains(root)) {
      throw new UserError(Spelling.unknown("part of the state", root, StateKeys.PARTS));
    }
    breakpoints.watch(key);
    repl.out.say("Requests will stop just after " + key + " changes.");
  }

  private List<String> setNames() {
    return breakpoints.list().stream().map(line -> Text.firstWord(line).rest()).toList();
  }

  private void delete(String name) {
    if (name.isEmpty()) {
      breakpoints.clear();
    } else if (!breakpoints.delete(name)) {
      throw new UserError(Spelling.unknown("breakpoint", name, setNames()));
    }
    repl.out.say(name.isEmpty() ? "No breakpoints are left." : "Removed " + name + ".");
  }
}
