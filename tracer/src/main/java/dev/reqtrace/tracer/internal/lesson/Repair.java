package dev.reqtrace.tracer.internal.lesson;

import dev.reqtrace.tracer.internal.commands.Interpreter;
import dev.reqtrace.tracer.internal.commands.Prompter;
import dev.reqtrace.tracer.internal.commands.ReplState;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.load.Bundled;
import dev.reqtrace.tracer.internal.load.LiveApp;
import dev.reqtrace.tracer.internal.load.StarterFiles;
import dev.reqtrace.tracer.internal.python.Python;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.trace.Trace;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A broken app, which is fixed when the commands of the exercise's check pass on it.
 *
 * @param exercise its text
 * @param folder what the app's name and the check's paths are relative to
 * @param app as {@code load} takes it
 * @param sources the files to edit, the main one first
 * @param python runs a Python app
 */
public record Repair(Exercise exercise, Path folder, String app, List<Path> sources, Python python)
    implements Work {

  /** Gives the learner a copy of the app, unless they have one from an earlier time. */
  static Repair copied(Exercise exercise, Path into, Python python) {
    TeachersApp own = TeachersApp.of(exercise.text());
    if (own != null) {
      TeachersApp copy = own.copyInto(into);
      return new Repair(exercise, copy.folder(), copy.spec(), copy.sources(), python);
    }
    Bundled bundled = Bundled.named(exercise.text().id());
    Path file = into.resolve(bundled.simpleName() + ".java");
    if (!Files.exists(file)) {
      StarterFiles.write(bundled, file);
    }
    return new Repair(exercise, into, bundled.simpleName() + ".java", List.of(file), python);
  }

  @Override
  public Path file() {
    return sources.get(0);
  }

  @Override
  public void loadInto(ReplState repl) {
    repl.loadWhenNeeded(() -> new LiveApp(app, folder, python, repl.err));
  }

  @Override
  public @Nullable Failure check() {
    AtomicReference<@Nullable Trace> last = new AtomicReference<>();
    try (ReplState repl = new ReplState(Out.silent(), Out.silent(), folder, TIME_LIMIT, python)) {
      repl.observe(last::set);
      loadInto(repl);
      Interpreter interpreter = new Interpreter(repl, Prompter.NOBODY);
      Lesson.commands(exercise.check()).forEach(command -> interpreter.run(command.text()));
      return null;
    } catch (UserError e) {
      return Failure.of(e, last.get());
    }
  }
}
