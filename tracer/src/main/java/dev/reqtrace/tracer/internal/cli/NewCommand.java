package dev.reqtrace.tracer.internal.cli;

import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.load.Bundled;
import dev.reqtrace.tracer.internal.load.Starter;
import dev.reqtrace.tracer.internal.load.Twins;
import dev.reqtrace.tracer.internal.text.Style;
import java.nio.file.Path;
import java.util.List;

final class NewCommand extends Subcommand {
  private final Setting file =
      operand(
          "FILE",
          1,
          1,
          "A .py file for the real framework, or a .java file, whose name becomes the class's.");
  private final Setting dialect = option("--dialect", "D", "flask (the default) or webpy.");
  private final Setting from =
      option("--from", "APP", "A bundled app to copy, with its templates and static files.");

  NewCommand() {
    super(
        "Writes a starter app, or a copy of a bundled one. Never overwrites.",
        "reqtrace new app.py",
        "reqtrace new Shop.java",
        "reqtrace new Blog.java --dialect webpy",
        "reqtrace new mine/MyTour.java --from tour");
  }

  @Override
  int run(Console console) {
    List<String> dialects = List.of("flask", "webpy");
    if (dialect.isGiven() && from.isGiven()) {
      throw new UserError("a copied app has its own dialect: give --dialect or --from, not both");
    }
    if (dialect.isGiven() && !dialects.contains(dialect.given())) {
      throw new UserError(Spelling.unknown("dialect", dialect.given(), dialects));
    }
    boolean isPython = file.given().endsWith(".py");
    String twin =
        !from.isGiven()
            ? null
            : Twins.source(
                isPython && !from.given().endsWith("-py") ? from.given() + "-py" : from.given());
    if (from.isGiven() && isPython != (twin != null)) {
      throw new UserError(
          isPython
              ? Bundled.named(from.given()).name()
                  + " is only in Java, so --from needs a .java file"
              : from.given() + " is Python, so --from needs a .py file");
    }
    Path path = Disk.path(console.folder, file.given());
    String framework = dialect.text("flask");
    List<Path> files =
        isPython
            ? Starter.writePython(twin != null ? twin : Starter.python(framework), path)
            : Starter.write(Bundled.named(from.text(framework + "-starter")), path);
    files.forEach(written -> console.out().verbatim(Style.Ink.PLAIN, "Wrote " + written));
    console
        .out()
        .verbatim(
            Style.Ink.PLAIN,
            "Try: reqtrace repl --app "
                + (file.given().contains(" ") ? "'" + file.given() + "'" : file.given()));
    return 0;
  }
}
