package dev.reqtrace.tracer.internal.terminal;

import dev.reqtrace.tracer.internal.commands.Interpreter;
import dev.reqtrace.tracer.internal.commands.ReplState;
import dev.reqtrace.tracer.internal.load.Poller;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import java.time.Duration;
import java.util.List;

/** The loop at the prompt. No mistake ends it. */
public final class Repl {
  /** A request from the prompt needs no time limit, since the user can press Ctrl-C. */
  public static final Duration NO_TIME_LIMIT = Duration.ofDays(365);

  private Repl() {}

  public static void run(Keyboard keyboard, ReplState repl) {
    Interpreter interpreter = new Interpreter(repl, keyboard);
    keyboard.assist(interpreter);
    welcome(repl);
    Poller poller = new Poller(repl::lookAround);
    try (poller) {
      while (!interpreter.hasQuit()) {
        String line =
            keyboard.ask(
                repl.isStepping() ? "debug> " : repl.out.style().fit(repl.app().name(), 24) + "> ");
        if (line == null) {
          return;
        }
        interpreter.attempt(line.isBlank() ? interpreter.repetition() : line);
      }
    }
  }

  private static void welcome(ReplState repl) {
    Out out = repl.out;
    String path = repl.examplePath();
    out.say(Ink.BOLD, "reqtrace shows what a web framework does with a request.");
    out.say("The app " + repl.app().name() + " is loaded. Type one of these:");
    out.blank();
    out.table(
        List.of(
            List.of("GET " + path, "send a request and see everything that ran"),
            List.of("debug GET " + path, "go through it step by step, with Enter"),
            List.of("why status", "ask why it happened"),
            List.of("routes", "see what else this app answers"),
            List.of("help", "list all commands")));
    out.blank();
    out.say(Ink.DIM, "Tab completes. Ctrl-D exits. For the course, run: reqtrace learn");
  }
}
