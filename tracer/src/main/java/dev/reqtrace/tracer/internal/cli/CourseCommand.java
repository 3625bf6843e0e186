package dev.reqtrace.tracer.internal.cli;

import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.lesson.Course;
import dev.reqtrace.tracer.internal.lesson.Lesson;
import dev.reqtrace.tracer.internal.site.Site;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.view.Phrases;
import java.nio.file.Path;
import java.util.List;

final class CourseCommand extends Subcommand {
  private final Setting names =
      operand(
          "LESSON",
          0,
          MANY,
          "A .md file, a folder of them, or a lesson's number or name. Default: the whole course.");
  private final Setting output =
      add(
          new Setting(
              "-o", "--output", "FOLDER", "Where the pages go. Open index.html there.", 1, 1));
  private final Setting python = pythonOption();
  private final Setting reveal = revealOption();

  CourseCommand() {
    super(
        "Writes the course, or your own lessons, as static web pages.",
        "reqtrace course -o site",
        "reqtrace course -o site week1.md week2.md",
        "reqtrace course -o site my-lessons/");
  }

  @Override
  int run(Console console) {
    Path folder = Disk.path(console.folder, output.given());
    List<Lesson> lessons =
        (names.values.isEmpty() ? Course.ids() : names.values)
            .stream().flatMap(name -> Course.findAll(name, console.folder).stream()).toList();
    new Site(lessons, console.python(python), reveal.isGiven(), console.err()).writeTo(folder);
    console
        .out()
        .verbatim(
            Ink.PLAIN,
            "Wrote "
                + Phrases.count(lessons.size(), "page")
                + ". Open "
                + folder.resolve("index.html"));
    return 0;
  }
}
