package dev.reqtrace.tracer.internal.lesson;

import dev.reqtrace.tracer.internal.python.Python;
import dev.reqtrace.tracer.internal.repl.Interpreter;
import dev.reqtrace.tracer.internal.repl.Prompter;
import dev.reqtrace.tracer.internal.repl.ScriptPlayer;
import dev.reqtrace.tracer.internal.repl.Workbench;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.trace.Trace;
import java.util.function.Consumer;

/** Plays a lesson from top to bottom for real, asking nothing. */
public final class Replay {
  /** How many expectations held, and how many parts could not run on this machine. */
  public record Result(int held, int passedOver) {}

  private Replay() {}

  /** Throws at the first line that fails; if it {@code insists}, at a part that cannot run too. */
  public static Result play(
      Lesson lesson, Out out, Out err, Python python, boolean insists, Consumer<Trace> traces) {
    try (Workbench bench = new Workbench(out, err, lesson.folder(), ScriptPlayer.TIMEOUT, python)) {
      bench.observe(traces);
      Performance performance =
          new Performance(lesson, new Interpreter(bench, Prompter.NOBODY), out, insists);
      for (Lesson.Part part : lesson.parts()) {
        if (part instanceof Lesson.Commands block) {
          block.statements().forEach(performance::run);
        } else {
          out.lines(Markdown.lines(((Lesson.Prose) part).node(), out.style()));
        }
        out.blank();
      }
      return performance.result();
    }
  }
}
