package dev.reqtrace.tracer.internal.lesson;

import dev.reqtrace.tracer.internal.commands.Interpreter;
import dev.reqtrace.tracer.internal.commands.Prompter;
import dev.reqtrace.tracer.internal.commands.ReplState;
import dev.reqtrace.tracer.internal.commands.ScriptPlayer;
import dev.reqtrace.tracer.internal.python.Python;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.trace.Trace;
import java.util.function.Consumer;

/** Plays a lesson from top to bottom for real, asking nothing. */
public final class Replay {
  /** How many expectations held, and how many parts could not run on this machine. */
  public record Result(int held, int passedOver) {}

  private Replay() {}

  /**
   * Throws at the first line that fails; with {@code everyPartMustRun}, at a part that cannot run
   * too.
   */
  public static Result play(
      Lesson lesson,
      Out out,
      Out err,
      Python python,
      boolean everyPartMustRun,
      Consumer<Trace> traces) {
    try (ReplState repl = new ReplState(out, err, lesson.folder(), ScriptPlayer.TIMEOUT, python)) {
      repl.observe(traces);
      LessonRunner runner =
          new LessonRunner(lesson, new Interpreter(repl, Prompter.NOBODY), everyPartMustRun);
      for (Lesson.Part part : lesson.parts()) {
        if (part instanceof Lesson.MarkdownBlock block) {
          out.lines(Markdown.lines(block.node(), out.style()));
        } else {
          runner.undoTheLearner();
          part.statements()
              .forEach(part instanceof Lesson.YourTurn ? runner::runSuggested : runner::run);
        }
        out.blank();
      }
      return runner.result();
    }
  }
}
