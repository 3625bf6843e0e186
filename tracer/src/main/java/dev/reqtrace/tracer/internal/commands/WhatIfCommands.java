package dev.reqtrace.tracer.internal.commands;

import dev.reqtrace.app.HttpError;
import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Registration;
import dev.reqtrace.tracer.internal.debug.Stepper;
import dev.reqtrace.tracer.internal.explain.Why;
import dev.reqtrace.tracer.internal.facts.StateKeys;
import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.sketch.HookKinds;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.trace.Span;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** The commands that change a paused request, or the loaded app between requests. */
final class WhatIfCommands {

  private final ReplState repl;

  WhatIfCommands(ReplState repl) {
    this.repl = repl;
  }

  List<Command> commands() {
    return List.of(
        new Command(
            "set KEY VALUE",
            "Sets a value of g or the session in the paused request.",
            "set session.user ann",
            () -> List.of("session.", "g."),
            this::set),
        new Command(
            "return TEXT",
            "Makes your next function return this text instead of running.",
            "return hello",
            text -> replace("return " + text, () -> text)),
        new Command(
            "throw CLASS|STATUS",
            "Makes your next function throw instead of running.",
            "throw IllegalStateException",
            () -> repl.app().exceptionNames(),
            this::throwing),
        new Command(
            "add KIND [FOR] NAME [ACTION; …]",
            "Adds a hook made of sketch actions to the loaded app. A signal or error_handler also needs what it is FOR.",
            "add before_request gate abort 401",
            () -> HookKinds.ALL,
            this::add),
        new Command(
            "disable NAME",
            "Switches a hook or route off, until enable or a reload.",
            "disable requireLogin",
            this::registered,
            name -> enable(name, false)),
        new Command(
            "enable NAME",
            "Switches a hook or route back on.",
            "enable requireLogin",
            this::registered,
            name -> enable(name, true)));
  }

  private void set(String rest) {
    Text.Split split = Text.firstWord(rest);
    String value =
        split
            .rest()
            .replaceFirst("^= *", "")
            .replaceAll("^(?:(['\"])(.*)\\1|[“‘„](.*)[”’“])$", "$2$3");
    if (!split.word().matches("(g|session|web\\.ctx)\\..+") || split.rest().isEmpty()) {
      throw new UserError("write set session.KEY VALUE or set g.KEY VALUE");
    }
    Stepper stepper = repl.stepper();
    if (stepper.set(split.word(), value)) {
      repl.show(stepper);
    } else {
      repl.out.say(
          StateKeys.partOf(split.word())
              + " is not open at this step; "
              + split.word()
              + " will be set as soon as it is.");
    }
  }

  private void throwing(String name) {
    Exception error =
        name.matches("[1-5][0-9][0-9]")
            ? new HttpError(Integer.parseInt(name))
            : repl.app().exception(name);
    replace(
        "throw " + name,
        () -> {
          throw error;
        });
  }

  private void replace(String words, Callable<Object> instead) {
    Stepper stepper = repl.stepper();
    Span next = stepper.marked();
    boolean isThrow = words.startsWith("throw");
    // Python can raise anywhere in the app's code, but cannot make a function return.
    boolean inPython = next.kind() == Kind.SPAN && next.ran() && repl.app().runtime() != null;
    if (inPython && !isThrow && !"decorator".equals(next.step().role())) {
      throw new UserError(
          "only a hook or a view can be made to return, and "
              + next.name()
              + " is neither. throw and abort work here");
    }
    stepper.replace(words, instead, inPython && isThrow);
    String who =
        (next.kind() == Kind.CALL && next.ran()) || (inPython && isThrow)
            ? next.name()
            : "Your next hook or handler";
    repl.out.say(who + " will " + words + " instead of running. Step or continue to see it.");
  }

  private void add(String rest) {
    repl.refuseOwnFramework();
    Text.Split kind = Text.firstWord(rest);
    if (!HookKinds.ALL.contains(kind.word())) {
      throw new UserError(Spelling.unknown("kind", kind.word(), HookKinds.ALL));
    }
    boolean needsTarget = HookKinds.needsTarget(kind.word());
    Text.Split target = needsTarget ? Text.firstWord(kind.rest()) : new Text.Split("", kind.rest());
    Text.Split name = Text.firstWord(target.rest());
    if (name.word().isEmpty()) {
      throw new UserError(
          "write add " + kind.word() + (needsTarget ? " FOR" : "") + " NAME ACTION");
    }
    List<String> actions =
        Stream.of(name.rest().split(";\\s+", -1)).filter(action -> !action.isEmpty()).toList();
    repl.app().addHook(kind.word(), target.word(), name.word(), actions);
    repl.out.say("Added " + name.word() + ". It runs from the next request on.");
  }

  private List<String> registered() {
    return repl.registrations().stream().map(Registration::name).distinct().toList();
  }

  private void enable(String name, boolean enabled) {
    repl.refuseOwnFramework();
    if (!repl.app().setEnabled(r -> Why.isCalled(r, name), enabled)) {
      throw new UserError(Spelling.unknown("hook or route", name, registered()));
    }
    repl.out.say(name + (enabled ? " is on." : " is off."));
  }
}
