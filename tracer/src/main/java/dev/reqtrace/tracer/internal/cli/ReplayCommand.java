package dev.reqtrace.tracer.internal.cli;

import dev.reqtrace.tracer.internal.export.Format;
import dev.reqtrace.tracer.internal.io.CheckFailed;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.lesson.Course;
import dev.reqtrace.tracer.internal.lesson.Lesson;
import dev.reqtrace.tracer.internal.lesson.Replay;
import dev.reqtrace.tracer.internal.record.RecentTraces;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.trace.Trace;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Plays a lesson for real, without questions. Exits 1 if an expectation fails.",
    footer = {
      "  reqtrace replay 1",
      "  reqtrace replay my-lesson.md",
      "  reqtrace replay --all --export traces --format html"
    })
final class ReplayCommand extends Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "LESSON",
      description = "A lesson's number or name, or a .md file.",
      completionCandidates = Choices.Lessons.class)
  @Nullable String name;

  @Option(names = "--all", description = "Play every lesson, with one line for each.")
  boolean all;

  @Option(
      names = "--real",
      description =
          "Fail, and do not skip, where a part cannot run for lack of Python, Flask, web.py or Redis.")
  boolean real;

  @Option(names = "--export", paramLabel = "FOLDER", description = "Save every trace there.")
  @Nullable String export;

  @Option(
      names = "--format",
      paramLabel = "F",
      description = "The format for --export. Default: json.")
  Format format = Format.JSON;

  @Option(names = "--reveal", description = REVEAL)
  boolean reveal;

  @Mixin PythonOptions python = new PythonOptions();

  @Override
  int run(Console console) {
    if (all == (name != null)) {
      throw new UserError(
          "give a lesson, a .md file or --all (`reqtrace tutorials` lists the lessons)");
    }
    if (name != null) {
      play(Course.find(name, console.folder), console.out(), console);
      return 0;
    }
    List<String> ids = Course.ids().stream().filter(id -> !Course.isExercise(id)).toList();
    int failed = 0;
    for (String id : ids) {
      try {
        play(Course.find(id, console.folder), Out.silent(), console);
      } catch (CheckFailed e) {
        console.err().verbatim(Style.Ink.RED, String.valueOf(e.getMessage()));
        failed++;
      }
    }
    console.out().say((ids.size() - failed) + " of " + ids.size() + " lessons passed");
    return failed == 0 ? 0 : 1;
  }

  private void play(Lesson lesson, Out out, Console console) {
    if (Course.isExercise(lesson.id())) {
      throw new UserError(
          lesson.id() + " is an exercise, so it needs your work: reqtrace learn " + lesson.id());
    }
    Replay.Result result =
        Replay.play(
            lesson, out, console.err(), python.python(console), real, exporter(lesson, console));
    console
        .out()
        .say(
            Style.Ink.GREEN,
            "✓ "
                + lesson.title()
                + ": "
                + Phrases.count(result.held(), "expectation")
                + " held"
                + (result.passedOver() == 0
                    ? ""
                    : "; "
                        + Phrases.count(result.passedOver(), "part")
                        + " skipped (--real says why)"));
  }

  private Consumer<Trace> exporter(Lesson lesson, Console console) {
    if (export == null) {
      return trace -> {};
    }
    Path folder = Disk.path(console.folder, export);
    Disk.makeFolder(folder);
    String stem =
        String.valueOf(Path.of(lesson.file()).getFileName()).replaceFirst("\\.[^.]*$", "");
    RecentTraces earlier = new RecentTraces();
    AtomicInteger count = new AtomicInteger();
    return trace -> {
      String file =
          String.format(Locale.ROOT, "%s-%02d%s", stem, count.incrementAndGet(), format.ending());
      format.save(trace, earlier.traces(), reveal, folder.resolve(file), List.of());
      earlier.add(trace);
    };
  }
}
