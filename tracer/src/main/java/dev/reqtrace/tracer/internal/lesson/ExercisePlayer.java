package dev.reqtrace.tracer.internal.lesson;

import dev.reqtrace.tracer.internal.commands.Interpreter;
import dev.reqtrace.tracer.internal.commands.Prompter;
import dev.reqtrace.tracer.internal.commands.ReplState;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.load.Bundled;
import dev.reqtrace.tracer.internal.load.Poller;
import dev.reqtrace.tracer.internal.python.Python;
import dev.reqtrace.tracer.internal.terminal.Repl;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.view.Listing;
import dev.reqtrace.tracer.internal.view.Tree;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Gives the learner the files of an exercise, and checks them again each time one is saved. */
public final class ExercisePlayer {
  private final Exercise exercise;
  private final Work work;
  private final Progress progress;
  private final Interpreter interpreter;
  private final Out out;
  private final String prompt;

  /** The words that an exercise adds to the REPL's, in the order in which they are offered. */
  private final Map<String, Runnable> own = new LinkedHashMap<>();

  private int hintsShown;
  private volatile boolean solved;

  /** The time and size of each file when it was last checked. */
  private List<Long> checked = List.of();

  private ExercisePlayer(Exercise exercise, Work work, Progress progress, Interpreter interpreter) {
    this.exercise = exercise;
    this.work = work;
    this.progress = progress;
    this.interpreter = interpreter;
    out = interpreter.repl().out;
    own.put("task", this::task);
    own.put("hint", this::hint);
    own.put("check", () -> check(true));
    if (work instanceof OwnFramework framework) {
      prompt = "build> ";
      own.put("solution", this::ourChanges);
      own.put("app", this::app);
      own.put("catchup", () -> catchUp(framework));
    } else {
      prompt = "fix> ";
      own.put("solution", () -> show(exercise.solution()));
    }
  }

  /** The learner's files go below the folder. Returns true if the learner wants to go on. */
  public static boolean play(
      Lesson text,
      Path folder,
      Progress progress,
      Pager pager,
      Python python,
      Consumer<Interpreter> assist) {
    Exercise exercise = Exercise.of(text);
    Path into = folder.resolve(Work.FOLDER);
    Work work =
        Course.isBuildStep(text.id())
            ? new OwnFramework(text.id(), into)
            : Repair.copied(exercise, into, python);
    // A teacher's commands name the files beside the exercise, so they must find the copies.
    Path home =
        work instanceof Repair copy && !Course.isExercise(text.id()) ? copy.folder() : folder;
    progress.reached(text.id(), 0);
    try (ReplState repl =
        new ReplState(pager.out(), pager.out(), home, Repl.NO_TIME_LIMIT, python)) {
      Interpreter interpreter = new Interpreter(repl, pager);
      assist.accept(interpreter);
      return new ExercisePlayer(exercise, work, progress, interpreter).converse(pager);
    }
  }

  private boolean converse(Prompter prompter) {
    work.loadInto(interpreter.repl());
    task();
    checkIfSaved();
    boolean isOver = false;
    Poller poller = new Poller(this::checkIfSaved);
    try (poller) {
      while (!interpreter.hasQuit()) {
        String line =
            prompter.ask(
                interpreter.repl().isStepping() ? "debug> " : isOver ? LessonPlayer.GO_ON : prompt);
        checkIfSaved();
        if (line == null) {
          return false;
        }
        String typed = line.isBlank() ? interpreter.repetition() : line.strip();
        boolean goesOn = typed.equals("skip") || (typed.isEmpty() && (solved || isOver));
        if (!goesOn) {
          obey(typed);
        } else if (isOver || !solved || exercise.afterwards().isEmpty()) {
          return true;
        } else {
          isOver = true;
          show(exercise.afterwards());
        }
      }
    }
    return false;
  }

  private void obey(String typed) {
    Runnable command = own.get(typed.replaceFirst("^catch[ -]up$", "catchup"));
    if (command != null) {
      command.run();
    } else if (typed.isEmpty()) {
      out.say(Ink.DIM, "It is not solved yet. " + ownCommands());
    } else {
      interpreter.attempt(typed);
      if (typed.equals("help")) {
        out.say(ownCommands());
      }
    }
  }

  private void task() {
    show(exercise.briefing());
    out.say(
        "Edit this file"
            + (work.sources().size() > 1 ? ", or one near it," : "")
            + " in another window. Each save is checked.");
    out.verbatim(Ink.CYAN, "  " + work.file());
    out.say(ownCommands());
  }

  private String ownCommands() {
    return "Here you can type "
        + String.join(", ", own.keySet())
        + ", skip, or any request or command.";
  }

  private void ourChanges() {
    show(exercise.solution());
    out.say(
        Ink.DIM,
        "These are the changes to our file, which may differ from yours. To start from ours, type catchup.");
  }

  private void app() {
    String source = Bundled.named(exercise.text().id()).sourceOnOwnFramework();
    out.lines(Listing.of(Listing.numbered(source.lines().toList()), 0, out.style()));
  }

  private void hint() {
    if (hintsShown < exercise.hints().size()) {
      show(exercise.hints().get(hintsShown++));
    } else {
      out.say("There are no more hints. `solution` shows the answer.");
    }
  }

  private void catchUp(OwnFramework framework) {
    synchronized (interpreter.repl()) {
      try {
        framework.catchUp();
      } catch (UserError e) {
        out.complain(String.valueOf(e.getMessage()));
        return;
      }
      out.say(
          "Your file is not changed. From now on, edit this one, which solves all the earlier steps. Delete its folder to go back to your own.");
      out.verbatim(Ink.CYAN, "  " + work.file());
      checked = List.of();
      checkIfSaved();
    }
  }

  /** An editor may empty or remove the file for a moment while it saves. */
  private void checkIfSaved() {
    synchronized (interpreter.repl()) {
      List<Long> now =
          work.sources().stream()
              .map(Path::toFile)
              .flatMap(file -> Stream.of(file.lastModified(), file.length()))
              .toList();
      if (!now.equals(checked) && work.file().toFile().length() > 0) {
        if (!checked.isEmpty()) {
          out.blank();
          out.say(Ink.DIM, "The file was saved. Checking…");
        }
        checked = now;
        work.loadInto(interpreter.repl());
        check(false);
      }
    }
  }

  private void check(boolean withTree) {
    Failure failure = work.check();
    solved = failure == null;
    if (failure == null) {
      progress.finished(exercise.text().id(), "");
      out.say(Ink.GREEN, "✓ Solved. Type solution to compare, or press Enter to go on.");
    } else if (failure.trace() == null) {
      out.complain(failure.words());
    } else {
      interpreter.repl().remember(failure.trace()); // So that why and tree are about it.
      if (withTree) {
        out.lines(new Tree(out.style()).lines(failure.trace()));
      }
      Style style = out.style();
      List<String> lines = new ArrayList<>();
      if (failure.comparison() != null) {
        lines.addAll(failure.comparison().lines(style));
      }
      lines.addAll(style.hang("", Ink.PLAIN, "✗ Not yet. " + failure.words(), Ink.YELLOW));
      out.lines(lines);
    }
  }

  private void show(List<Lesson.Part> section) {
    LessonRunner runner = new LessonRunner(exercise.text(), interpreter, false);
    for (Lesson.Part part : section) {
      if (part instanceof Lesson.MarkdownBlock block) {
        out.lines(Markdown.lines(block.node(), out.style()));
      } else if (part instanceof Lesson.YourTurn turn) {
        out.lines(turn.lines(out.style()));
      } else {
        try {
          part.statements().forEach(runner::run);
        } catch (UserError e) {
          out.complain(String.valueOf(e.getMessage()));
        }
      }
      out.blank();
    }
  }
}
