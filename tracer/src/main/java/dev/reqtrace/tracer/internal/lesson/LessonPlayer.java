package dev.reqtrace.tracer.internal.lesson;

import dev.reqtrace.tracer.internal.commands.Interpreter;
import dev.reqtrace.tracer.internal.commands.ReplState;
import dev.reqtrace.tracer.internal.commands.Statements;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.load.Poller;
import dev.reqtrace.tracer.internal.python.Python;
import dev.reqtrace.tracer.internal.terminal.Repl;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import java.util.List;
import java.util.function.Consumer;

/** Takes a learner through a lesson, with every REPL command available at each pause. */
public final class LessonPlayer {
  private final Lesson lesson;
  private final Progress progress;
  private final Pager pager;
  private final Out out;
  private final Interpreter interpreter;
  private final LessonRunner runner;

  private LessonPlayer(Lesson lesson, Progress progress, Pager pager, Interpreter interpreter) {
    this.lesson = lesson;
    this.progress = progress;
    this.pager = pager;
    this.interpreter = interpreter;
    out = pager.out();
    runner = new LessonRunner(lesson, interpreter, out, false);
  }

  /** Returns true if the learner came to the end, false if they left before it. */
  public static boolean play(
      Lesson lesson, Progress progress, Pager pager, Python python, Consumer<Interpreter> assist) {
    ReplState repl =
        new ReplState(pager.out(), pager.out(), lesson.folder(), Repl.NO_TIME_LIMIT, python);
    Poller poller = new Poller(repl::lookAround);
    try (repl;
        poller) {
      Interpreter interpreter = new Interpreter(repl, pager);
      assist.accept(interpreter);
      return new LessonPlayer(lesson, progress, pager, interpreter).play();
    }
  }

  private boolean play() {
    List<Lesson.Part> parts = lesson.parts();
    int saved = progress.of(lesson.id()).part();
    int start = saved > 0 && saved < parts.size() ? saved : 0;
    if (start > 0) {
      catchUp(start);
    }
    progress.reached(lesson.id(), start);
    for (int i = start; i < parts.size(); i++) {
      if (parts.get(i) instanceof Lesson.Commands block) {
        run(block);
        if (interpreter.hasQuit()) {
          return false;
        }
        if (i + 1 < parts.size() && showsMuch(block)) {
          progress.reached(lesson.id(), i + 1);
          if (!pause()) {
            return false;
          }
        }
      } else if (parts.get(i) instanceof Lesson.YourTurn turn) {
        turn.suggestions().forEach(command -> out.say(Ink.CYAN, "  " + command));
        if (!runner.isPassingOver() && !pause()) {
          return false;
        }
      } else {
        out.lines(Markdown.lines(((Lesson.MarkdownBlock) parts.get(i)).node(), out.style()));
      }
      out.blank();
    }
    String score = interpreter.predictions().score();
    progress.finished(lesson.id(), score);
    out.say(
        Ink.GREEN,
        "✓ Finished: " + lesson.title() + (score.isEmpty() ? "" : ". Your score: " + score));
    interpreter.predictions().offerTheMissed();
    return pause();
  }

  /** The app, its cookies and its what-ifs are brought back by running the earlier commands. */
  private void catchUp(int start) {
    pager.mute(true);
    for (Lesson.Part part : lesson.parts().subList(0, start)) {
      if (part instanceof Lesson.Commands block) {
        run(block);
      }
    }
    pager.mute(false);
    out.say(Ink.BOLD, lesson.title());
    out.say(Ink.DIM, "Resuming where you stopped. Add --restart to begin again.");
    out.blank();
  }

  private boolean showsMuch(Lesson.Commands block) {
    return !runner.isPassingOver()
        && !block.statements().stream()
            .allMatch(statement -> LessonRunner.begins(statement, "load"));
  }

  private void run(Lesson.Commands block) {
    for (Statements.Statement statement : block.statements()) {
      if (interpreter.hasQuit()) {
        return;
      }
      try {
        runner.run(statement);
      } catch (UserError e) {
        out.say(
            Ink.YELLOW,
            "This went differently from the lesson, perhaps through a change of yours. "
                + e.getMessage());
      }
    }
  }

  /** Lets the learner try things. Returns false if they leave. */
  private boolean pause() {
    boolean theirOwnStepping = false;
    while (!interpreter.hasQuit()) {
      String line = pager.ask(theirOwnStepping ? "debug> " : "[Enter goes on, or try a command] ");
      if (line == null || (line.isBlank() && !theirOwnStepping)) {
        return line != null;
      }
      boolean wasStepping = interpreter.repl().isStepping();
      Repl.attempt(interpreter, line.isBlank() ? interpreter.repetition() : line);
      theirOwnStepping = interpreter.repl().isStepping() && (theirOwnStepping || !wasStepping);
    }
    return false;
  }
}
