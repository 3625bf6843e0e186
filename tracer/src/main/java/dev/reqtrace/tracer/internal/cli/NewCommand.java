package dev.reqtrace.tracer.internal.cli;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.load.Bundled;
import dev.reqtrace.tracer.internal.load.StarterFiles;
import dev.reqtrace.tracer.internal.load.Twins;
import dev.reqtrace.tracer.internal.text.Style;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Writes a starter app or lesson, or a copy of a bundled app. Never overwrites.",
    footer = {
      "  reqtrace new app.py",
      "  reqtrace new Shop.java",
      "  reqtrace new mine.md",
      "  reqtrace new Blog.java --dialect webpy",
      "  reqtrace new mine/MyTour.java --from tour"
    })
final class NewCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      description =
          "A .py file for the real framework, a .java file for the mini framework, or a .md file for a lesson.")
  String file = "";

  @Option(
      names = "--dialect",
      paramLabel = "D",
      description = "flask (the default) or webpy.",
      completionCandidates = Choices.Dialects.class)
  @Nullable String dialect;

  @Option(
      names = "--from",
      paramLabel = "APP",
      description = "A bundled app to copy, with its templates and static files.",
      completionCandidates = Choices.Apps.class)
  @Nullable String from;

  @Override
  int run(Console console) {
    boolean isLesson = file.endsWith(".md");
    List<Path> files = isLesson ? writeLesson(console) : writeApp(console);
    files.forEach(written -> console.out().verbatim(Style.Ink.PLAIN, "Wrote " + written));
    console
        .out()
        .verbatim(
            Style.Ink.PLAIN,
            (isLesson ? "Try: reqtrace learn " : "Try: reqtrace repl ")
                + (file.contains(" ") ? "'" + file + "'" : file));
    return 0;
  }

  private List<Path> writeLesson(Console console) {
    if (dialect != null || from != null) {
      throw new UserError("--dialect and --from are for an app, and " + file + " is a lesson");
    }
    return StarterFiles.writeNew(
        Map.of(Disk.path(console.folder, file), StarterFiles.text("lesson.md")));
  }

  private List<Path> writeApp(Console console) {
    if (dialect != null && from != null) {
      throw new UserError("a copied app has its own dialect: give --dialect or --from, not both");
    }
    if (dialect != null && !Choices.DIALECTS.contains(dialect)) {
      throw new UserError(Spelling.unknown("dialect", dialect, Choices.DIALECTS));
    }
    boolean isPython = file.endsWith(".py");
    String twin =
        from == null ? null : Twins.source(isPython && !from.endsWith("-py") ? from + "-py" : from);
    if (from != null && isPython != (twin != null)) {
      throw new UserError(
          isPython
              ? Bundled.named(from).name() + " is only in Java, so --from needs a .java file"
              : from + " is Python, so --from needs a .py file");
    }
    Path path = Disk.path(console.folder, file);
    String framework = requireNonNullElse(dialect, "flask");
    return isPython
        ? StarterFiles.writePython(
            twin != null ? twin : StarterFiles.text(framework + "_app.py"), path)
        : StarterFiles.write(Bundled.named(requireNonNullElse(from, framework + "-starter")), path);
  }
}
