package dev.reqtrace.tracer.internal.lesson;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.tracer.internal.commands.Interpreter;
import dev.reqtrace.tracer.internal.commands.Prompter;
import dev.reqtrace.tracer.internal.commands.ReplState;
import dev.reqtrace.tracer.internal.commands.Statements;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.load.Bundled;
import dev.reqtrace.tracer.internal.load.LiveApp;
import dev.reqtrace.tracer.internal.load.StarterFiles;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.trace.Trace;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonmark.node.Code;
import org.commonmark.node.Paragraph;
import org.jspecify.annotations.Nullable;

/**
 * The learner's own framework, at one step of building it. Each step has a bundled app. A check
 * sends the same requests to that app on both frameworks, and compares the traces.
 */
public final class OwnFramework implements Work {
  private static final String FILE = "Framework.java";
  private static final String CATCH_UP = "catch-up-";

  /** From the first step to this one. */
  private final List<Exercise> steps;

  private final Path folder;

  /** If the learner has no framework yet, they get ours as it is before this step. */
  public OwnFramework(String id, Path folder) {
    this.folder = folder;
    steps = stepsUpTo(id);
    if (!Files.exists(file())) {
      writeOurs(file());
    }
  }

  private static List<Exercise> stepsUpTo(String id) {
    return Course.ids().subList(0, Course.ids().indexOf(id) + 1).stream()
        .filter(Course::isBuildStep)
        .map(step -> Exercise.of(Course.find(step, Path.of(""))))
        .toList();
  }

  /** Our solution to all the steps before this one. */
  public static String before(String id) {
    List<Exercise> steps = stepsUpTo(id);
    String source = StarterFiles.text(FILE + ".txt");
    for (Exercise step : steps.subList(0, steps.size() - 1)) {
      source = step.solved(source);
    }
    return source;
  }

  private void writeOurs(Path file) {
    StarterFiles.writeNew(Map.of(file, before(step().text().id())));
  }

  private Exercise step() {
    return steps.get(steps.size() - 1);
  }

  /** The newest copy that {@link #catchUp} wrote, or else the learner's first file. */
  @Override
  public Path file() {
    int newest = newestCatchUp();
    return (newest == 0 ? folder : folder.resolve(CATCH_UP + newest)).resolve(FILE);
  }

  private int newestCatchUp() {
    return Stream.of(requireNonNullElse(folder.toAbsolutePath().toFile().list(), new String[0]))
        .filter(name -> name.matches(CATCH_UP + "[1-9]\\d{0,5}"))
        .mapToInt(name -> Integer.parseInt(name.substring(CATCH_UP.length())))
        .max()
        .orElse(0);
  }

  /** Goes on with our solution, in a new folder. No file is changed. */
  void catchUp() {
    writeOurs(folder.resolve(CATCH_UP + (newestCatchUp() + 1)).resolve(FILE));
  }

  @Override
  public void loadInto(ReplState repl) {
    repl.loadWhenNeeded(() -> onTheirs(step()));
  }

  private LiveApp onTheirs(Exercise step) {
    return new LiveApp(() -> Bundled.named(step.text().id()).loadOn(file()));
  }

  @Override
  public @Nullable Failure check() {
    try {
      Bundled.compile(file()); // Its own mistakes come first.
    } catch (UserError e) {
      return new Failure(String.valueOf(e.getMessage()), null, null);
    }
    for (Exercise step : steps) {
      Failure failure = check(step);
      if (failure != null) {
        String advice = "If you skipped that step, type catchup.";
        return step.equals(step())
            ? failure
            : new Failure(
                failure.trace() == null
                    ? failure.words() + "\n" + advice
                    : "The earlier step "
                        + step.text().id()
                        + " does not pass. "
                        + failure.words()
                        + " "
                        + advice,
                failure.trace(),
                failure.comparison());
      }
    }
    return null;
  }

  /** In a check, each paragraph states a rule, and the requests after it test that rule. */
  private @Nullable Failure check(Exercise step) {
    try (ReplState ours = quiet();
        ReplState theirs = quiet()) {
      ours.load(step.text().id());
      theirs.loadWhenNeeded(() -> onTheirs(step));
      String rule = "";
      for (Lesson.Part part : step.check()) {
        if (part instanceof Lesson.MarkdownBlock block && block.node() instanceof Paragraph) {
          rule = Markdown.plain(block.node());
        }
        for (Statements.Statement command : part.statements()) {
          Trace seen = run(command, theirs);
          Comparison both = new Comparison(seen, run(command, ours), stagesOf(step));
          if (both.differs()) {
            return new Failure(
                seen.request().method()
                    + " "
                    + seen.request().target()
                    + ": "
                    + both.inWords()
                    + " The rule: "
                    + rule,
                seen,
                both);
          }
        }
      }
      return null;
    } catch (UserError e) {
      return new Failure(String.valueOf(e.getMessage()), null, null);
    }
  }

  private ReplState quiet() {
    return new ReplState(Out.silent(), Out.silent(), folder, TIME_LIMIT);
  }

  /** The first command of a check is a request, so there is always a last trace. */
  private static Trace run(Statements.Statement command, ReplState repl) {
    new Interpreter(repl, Prompter.NOBODY).run(command.text());
    return repl.focus();
  }

  /** A step compares the stages that its rules or earlier ones name, in backquotes. */
  private Set<String> stagesOf(Exercise last) {
    return steps.subList(0, steps.indexOf(last) + 1).stream()
        .flatMap(step -> step.check().stream())
        .flatMap(
            part ->
                part instanceof Lesson.MarkdownBlock block
                    ? Markdown.descendants(block.node()).stream()
                    : Stream.empty())
        .filter(Code.class::isInstance)
        .map(Markdown::plain)
        .collect(Collectors.toSet());
  }
}
