package dev.reqtrace.tracer.internal.cli;

import dev.reqtrace.tracer.internal.export.Format;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.lesson.Course;
import dev.reqtrace.tracer.internal.lesson.Lesson;
import dev.reqtrace.tracer.internal.lesson.Replay;
import dev.reqtrace.tracer.internal.record.RecentTraces;
import dev.reqtrace.tracer.internal.repl.Expectations;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.view.Phrases;
import dev.reqtrace.tracer.trace.Trace;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

final class ReplayCommand extends Subcommand {
  private final Setting name = operand("LESSON", 0, 1, "A lesson's number or name, or a .md file.");
  private final Setting python = pythonOption();
  private final Setting all = flag("--all", "Play every lesson, with one line for each.");
  private final Setting real =
      flag(
          "--real",
          "Fail, rather than pass over, where a part cannot run for lack of Python, Flask, web.py or Redis.");
  private final Setting export = option("--export", "FOLDER", "Save every trace there.");
  private final Setting formatName =
      option("--format", "F", "The format for --export. Default: json.");
  private final Setting reveal = revealOption();

  ReplayCommand() {
    super(
        "Plays a lesson for real, without questions. Exits 1 if an expectation fails.",
        "reqtrace replay 1",
        "reqtrace replay my-lesson.md",
        "reqtrace replay --all --export traces --format html");
  }

  @Override
  int run(Console console) {
    if (all.isGiven() == name.isGiven()) {
      throw new UserError(
          "give a lesson, a .md file or --all (`reqtrace tutorials` lists the lessons)");
    }
    if (name.isGiven()) {
      play(Course.find(name.given(), console.folder), console.out(), console);
      return 0;
    }
    List<String> ids = Course.ids().stream().filter(id -> !Course.isExercise(id)).toList();
    int failed = 0;
    for (String id : ids) {
      try {
        play(Course.find(id, console.folder), Out.silent(), console);
      } catch (Expectations.Failed e) {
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
          lesson.id()
              + " is an exercise, which fails until you mend it: reqtrace learn "
              + lesson.id());
    }
    Replay.Result result =
        Replay.play(
            lesson,
            out,
            console.err(),
            console.python(python),
            real.isGiven(),
            exporter(lesson, console));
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
                        + " passed over (--real says why)"));
  }

  private Consumer<Trace> exporter(Lesson lesson, Console console) {
    Format format = Format.named(formatName.text("json"));
    if (!export.isGiven()) {
      return trace -> {};
    }
    Path folder = Disk.path(console.folder, export.given());
    Disk.makeFolder(folder);
    String stem =
        String.valueOf(Path.of(lesson.file()).getFileName()).replaceFirst("\\.[^.]*$", "");
    RecentTraces earlier = new RecentTraces();
    AtomicInteger count = new AtomicInteger();
    return trace -> {
      String file =
          String.format(Locale.ROOT, "%s-%02d%s", stem, count.incrementAndGet(), format.ending());
      format.save(trace, earlier.traces(), reveal.isGiven(), folder.resolve(file), List.of());
      earlier.add(trace);
    };
  }
}
