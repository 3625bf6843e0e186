package dev.reqtrace.tracer.internal.cli;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.tracer.internal.commands.Interpreter;
import dev.reqtrace.tracer.internal.commands.Prompter;
import dev.reqtrace.tracer.internal.io.LineSource;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.lesson.Course;
import dev.reqtrace.tracer.internal.lesson.Exercise;
import dev.reqtrace.tracer.internal.lesson.ExercisePlayer;
import dev.reqtrace.tracer.internal.lesson.Lesson;
import dev.reqtrace.tracer.internal.lesson.LessonPlayer;
import dev.reqtrace.tracer.internal.lesson.Pager;
import dev.reqtrace.tracer.internal.lesson.Progress;
import dev.reqtrace.tracer.internal.terminal.Keyboard;
import dev.reqtrace.tracer.internal.text.Style;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Takes you through the course, from where you stopped.",
    footer = {
      "  reqtrace learn",
      "  reqtrace learn 7",
      "  reqtrace learn fix-login-loop",
      "  reqtrace learn my-lesson.md"
    })
final class LearnCommand extends Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "LESSON",
      description = "A lesson's number or name, an exercise, or a .md file.",
      completionCandidates = Choices.Lessons.class)
  @Nullable String name;

  @Option(names = "--restart", description = "Begin the lesson from its top.")
  boolean restart;

  @Mixin PythonOptions python = new PythonOptions();

  @Override
  int run(Console console) {
    Progress progress = new Progress(console.stateFolder(), console.err());
    String first = name != null ? name : progress.next();
    if (first == null) {
      console
          .out()
          .say(
              "You have done every lesson and exercise. `reqtrace new Shop.java` starts an app of your own.");
      return 0;
    }
    Lesson lesson = Course.find(first, console.folder);
    if (restart) {
      progress.reached(lesson.id(), 0);
    }
    if (console.interactive) {
      try (Keyboard keyboard = new Keyboard(console.style(), console.stateFolder())) {
        playFrom(lesson, progress, new Pager(keyboard.out(), keyboard), keyboard::assist, console);
      }
    } else {
      playFrom(
          lesson, progress, new Pager(console.out(), piped(console)), interpreter -> {}, console);
    }
    return 0;
  }

  /** Plays a lesson. Unless it was asked for by name, the following lessons are played too. */
  private void playFrom(
      Lesson first, Progress progress, Pager pager, Consumer<Interpreter> assist, Console console) {
    Lesson lesson = first;
    Set<String> offered = new HashSet<>();
    while (true) {
      offered.add(lesson.id());
      if (Course.ids().contains(lesson.id())) { // Lessons refer to each other by number.
        pager.out().say(Style.Ink.DIM, Course.label(lesson.id()));
      }
      boolean goOn =
          Exercise.isOne(lesson)
              ? ExercisePlayer.play(
                  lesson, console.folder, progress, pager, python.python(console), assist)
              : LessonPlayer.play(lesson, progress, pager, python.python(console), assist);
      String next = progress.after(lesson.id());
      if (!goOn || name != null || next == null) {
        pager.out().say(Style.Ink.DIM, "`reqtrace learn` goes on from here.");
        return;
      }
      if (offered.contains(next)) {
        pager
            .out()
            .say(
                "That is the end of the course. `reqtrace learn "
                    + next
                    + "` goes back to an exercise that you skipped.");
        return;
      }
      pager.out().blank();
      lesson = Course.find(next, console.folder);
    }
  }

  /** Answers come from standard input, one on each line. */
  private static Prompter piped(Console console) {
    LineSource lines = new LineSource(console.in, 1 << 20);
    return prompt -> {
      try {
        String line = lines.next();
        console.out().verbatim(Style.Ink.PLAIN, prompt + requireNonNullElse(line, ""));
        return line;
      } catch (IOException e) {
        throw UserError.of("read", "the answers", e);
      }
    };
  }
}
