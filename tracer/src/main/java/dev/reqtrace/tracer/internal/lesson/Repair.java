package dev.reqtrace.tracer.internal.lesson;

import dev.reqtrace.tracer.internal.commands.Interpreter;
import dev.reqtrace.tracer.internal.commands.Prompter;
import dev.reqtrace.tracer.internal.commands.ReplState;
import dev.reqtrace.tracer.internal.commands.Statements;
import dev.reqtrace.tracer.internal.io.CheckFailed;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.load.Bundled;
import dev.reqtrace.tracer.internal.load.LiveApp;
import dev.reqtrace.tracer.internal.load.StarterFiles;
import dev.reqtrace.tracer.internal.python.Python;
import dev.reqtrace.tracer.internal.request.RequestLine;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.trace.Trace;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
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
      return new Repair(
          exercise,
          copy.folder(),
          copy.spec(),
          copy.sources(),
          python.of(own.folder().resolve(own.spec()).toString(), into.resolveSibling("")));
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
    TeachersApp own = TeachersApp.of(exercise.text());
    return own == null ? checkIn(folder) : own.inFreshCopyOf(folder, this::checkIn);
  }

  private @Nullable Failure checkIn(Path place) {
    AtomicReference<@Nullable Trace> last = new AtomicReference<>();
    String request = "";
    try (ReplState repl = new ReplState(Out.silent(), Out.silent(), place, TIME_LIMIT, python)) {
      repl.observe(last::set);
      repl.loadWhenNeeded(() -> new LiveApp(app, place, python, repl.err));
      Interpreter interpreter = new Interpreter(repl, Prompter.NOBODY);
      for (Statements.Statement command : Lesson.commands(exercise.check())) {
        interpreter.run(command.text());
        request =
            RequestLine.begins(Text.firstWord(command.text()).word()) ? command.text() : request;
      }
      return null;
    } catch (UserError e) {
      Trace trace = last.get();
      return e instanceof CheckFailed failed && trace != null
          ? new Failure(
              request + ": " + failed.detail + "." + Failure.crash(trace, Set.of()), trace, null)
          : new Failure(
              String.valueOf(e.getMessage()).replace(place.toString(), folder.toString()),
              null,
              null);
    }
  }
}
