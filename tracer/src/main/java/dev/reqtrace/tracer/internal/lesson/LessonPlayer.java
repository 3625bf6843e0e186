package dev.reqtrace.tracer.internal.lesson;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.tracer.internal.commands.Interpreter;
import dev.reqtrace.tracer.internal.commands.ReplState;
import dev.reqtrace.tracer.internal.commands.Statements;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.load.Poller;
import dev.reqtrace.tracer.internal.python.Python;
import dev.reqtrace.tracer.internal.terminal.Repl;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Takes a learner through a lesson, with every REPL command available at each pause. */
public final class LessonPlayer {
  static final String GO_ON = "[Enter goes on, or try a command] ";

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
    runner = new LessonRunner(lesson, interpreter, false);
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
    int start = placeToResume(progress.of(lesson.id()).part());
    if (start > 0) {
      catchUp(start);
    }
    progress.reached(lesson.id(), start);
    for (int i = start; i < parts.size(); i++) {
      Lesson.Part part = parts.get(i);
      boolean isLast = i + 1 == parts.size();
      if (part instanceof Lesson.Commands block) {
        run(block);
        if (!interpreter.hasQuit() && !isLast && showsMuch(block)) {
          progress.reached(lesson.id(), i + 1);
          pause(GO_ON, line -> {});
        }
      } else if (part instanceof Lesson.YourTurn turn) {
        takeTurn(turn);
      } else {
        out.lines(Markdown.lines(((Lesson.MarkdownBlock) part).node(), out.style()));
      }
      if (interpreter.hasQuit()) {
        return false;
      }
      out.blank();
    }
    String score = interpreter.predictions().score();
    progress.finished(lesson.id(), score);
    out.say(
        Ink.GREEN,
        "✓ Finished: " + lesson.title() + (score.isEmpty() ? "" : ". Your score: " + score));
    interpreter.predictions().offerTheMissed();
    pause(GO_ON, line -> {});
    return !interpreter.hasQuit();
  }

  /**
   * Just after the last block of commands before the bookmark. The lesson may have been edited
   * since the bookmark was made, so that it can point anywhere.
   */
  private int placeToResume(int bookmark) {
    int place = Math.min(bookmark, lesson.parts().size() - 1);
    while (place > 0
        && !(lesson.parts().get(place - 1) instanceof Lesson.Commands block && showsMuch(block))) {
      place--;
    }
    return Math.max(place, 0);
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
      if (LessonRunner.begins(statement, "load")) {
        runner.undoTheLearner(); // A load says by itself that all is new.
      } else {
        undoTheLearner();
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

  private void undoTheLearner() {
    if (runner.undoTheLearner()) {
      out.say(Ink.DIM, "(The app was reset, so what you tried does not change the lesson.)");
    }
  }

  /** A trace fills the screen, so the next suggestion is shown again after each one. */
  private void takeTurn(Lesson.YourTurn turn) {
    if (runner.isPassingOver()) {
      out.lines(turn.lines(out.style()));
      return;
    }
    undoTheLearner();
    out.lines(turn.lines(out.style()));
    List<String> left = new ArrayList<>(turn.suggestions());
    pause(
        "[Your turn. Enter goes on] ",
        line -> {
          left.subList(0, left.stream().map(Text::words).toList().indexOf(Text.words(line)) + 1)
              .clear();
          // They may have finished the request in their own way, such as with Enter.
          while (!left.isEmpty()
              && !interpreter.repl().isStepping()
              && left.get(0).matches("step|next|continue")) {
            left.remove(0);
          }
          if (!left.isEmpty()) {
            out.lines(out.style().hang("Next, type: ", Ink.DIM, left.get(0), Ink.CYAN));
          }
        });
  }

  /** Lets the learner try commands, until they press Enter alone or leave. */
  private void pause(String prompt, Consumer<String> told) {
    while (!interpreter.hasQuit()) {
      String line = requireNonNullElse(pager.ask(prompt), "quit");
      if (line.isBlank()) {
        return;
      }
      interpreter.interject(line, told);
    }
  }
}
