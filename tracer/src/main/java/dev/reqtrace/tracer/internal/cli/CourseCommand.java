package dev.reqtrace.tracer.internal.cli;

import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.lesson.Course;
import dev.reqtrace.tracer.internal.lesson.Lesson;
import dev.reqtrace.tracer.internal.site.Cover;
import dev.reqtrace.tracer.internal.site.Site;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.words.Phrases;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Writes the course, or your own lessons, as static web pages.",
      "The commands in your lessons run for real, so your apps may change their real files and databases."
    },
    footer = {
      "  reqtrace course -o site",
      "  reqtrace course -o site week1.md week2.md",
      "  reqtrace course -o site my-lessons/"
    })
final class CourseCommand extends Subcommand {
  @Parameters(
      paramLabel = "LESSON",
      description =
          "A .md file, a folder of them, or a lesson's number or name. Default: the whole course.")
  List<String> names = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FOLDER",
      required = true,
      description = "Where the pages go. Open index.html there.")
  String output = "";

  @Option(
      names = "--title",
      paramLabel = "TEXT",
      description =
          "The site's title. Default: the first heading of the folder's README.md, or the folder's name, or the title of your first lesson.")
  @Nullable String title;

  @Option(names = "--reveal", description = REVEAL)
  boolean reveal;

  @Mixin PythonOptions python = new PythonOptions();

  @Override
  int run(Console console) {
    if (title != null && title.isBlank()) {
      throw new UserError("--title needs some text");
    }
    Path folder = Disk.path(console.folder, output);
    List<Lesson> lessons =
        (names.isEmpty() ? Course.ids() : names)
            .stream().flatMap(name -> Course.findAll(name, console.folder).stream()).toList();
    List<Lesson> own = lessons.stream().filter(one -> !Course.ids().contains(one.id())).toList();
    Cover cover = own.isEmpty() ? Cover.bundled() : cover(own.get(0), console.folder);
    if (!own.isEmpty()) {
      warn(own, console.err());
    }
    new Site(
            title == null ? cover : cover.titled(title.strip()),
            lessons,
            python.python(console),
            reveal,
            console.err())
        .writeTo(folder);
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

  /**
   * Only a folder that was named speaks for the site: the README beside a file may be about
   * anything.
   */
  private Cover cover(Lesson first, Path here) {
    return names.stream()
        .filter(name -> !Course.ids().contains(name))
        .map(name -> Disk.path(here, name))
        .filter(Files::isDirectory)
        .findFirst()
        .map(Cover::of)
        .orElseGet(() -> Cover.of(first));
  }

  private static void warn(List<Lesson> own, Out err) {
    err.say(
        Ink.YELLOW,
        "To make the pages, the commands in your lessons now run for real. Your apps may change their real files and databases.");
    List<String> apps = own.stream().flatMap(Lesson::apps).distinct().toList();
    if (!apps.isEmpty()) {
      err.say(Ink.YELLOW, "The apps that they load include " + String.join(", ", apps) + ".");
    }
  }
}
