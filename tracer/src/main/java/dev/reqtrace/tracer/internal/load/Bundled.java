package dev.reqtrace.tracer.internal.load;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.App;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.Resources;
import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.python.LoadFailure;
import dev.reqtrace.tracer.internal.python.Python;
import dev.reqtrace.tracer.internal.record.TracedApp;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An app that ships in the jar. The tracer knows the tutorials only through their list of apps.
 *
 * @param name what {@code --app} and {@code load} call it
 * @param className its class, which has a static {@code app()}
 * @param needs the programs that it starts
 */
public record Bundled(String name, String className, List<String> needs) {
  public static final String DEFAULT = "tour";
  private static final String PACKAGE = "dev.reqtrace.tutorials.";

  public static List<Bundled> all() {
    return requireNonNullElse(Disk.resource("dev/reqtrace/tutorials/apps.txt"), "")
        .lines()
        .map(line -> List.of(line.split(" ", -1)))
        .map(
            words ->
                new Bundled(words.get(0), PACKAGE + words.get(1), words.subList(2, words.size())))
        .toList();
  }

  public static List<String> names() {
    return all().stream().map(Bundled::name).toList();
  }

  public static Bundled named(String name) {
    for (Bundled app : all()) {
      if (app.name.equals(name)) {
        return app;
      }
    }
    throw new UserError(
        Spelling.unknown("app", name, names())
            + " (an app is a name from `reqtrace tutorials`, a .py or .java file, or a .json sketch)");
  }

  public String simpleName() {
    return className.substring(className.lastIndexOf('.') + 1);
  }

  void checkNeeds() {
    for (String program : needs) {
      if (Python.onThePath(program).isEmpty()) {
        throw new LoadFailure(
            program
                + " is not installed, and the app "
                + name
                + " starts one. Install it, and put it on the PATH",
            LoadFailure.Cause.NOT_INSTALLED,
            List.of());
      }
    }
  }

  TracedApp load() {
    checkNeeds();
    try {
      return new ModelApp(name, (App) JavaApp.start(Class.forName(className)), Disk::resource);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException("apps.txt lists " + className, e);
    }
  }

  /**
   * The source as a learner's own file has it: in no package, under the given class name, and with
   * the whole framework imported, so that a change needs no new import.
   */
  public String sourceAs(String newName) {
    String source =
        requireNonNull(Disk.resource(className.replace('.', '/') + ".java"))
            .replaceFirst("(?m)^package .*;\n+", "")
            .replaceFirst(
                "(?m)(^import dev\\.reqtrace\\.app\\.\\w+;\n)+", "import dev.reqtrace.app.*;\n");
    return Pattern.compile("(\"[^\"\n]*\"|/\\*.*|//.*)|\\b" + simpleName() + "\\b")
        .matcher(source)
        .replaceAll(found -> found.group(1) != null ? "$1" : Matcher.quoteReplacement(newName));
  }

  /**
   * The source as it is on a learner's own framework, whose class takes the place of two of ours.
   */
  public String sourceOnOwnFramework() {
    return sourceAs(simpleName())
        .replace("App.flask()", "new Framework()")
        .replaceAll("\\b(App|Current)\\b", "Framework")
        .replaceAll("@Nullable |import org.jspecify.*\n| *private \\w+\\(\\) \\{}\n\n", "");
  }

  /** Compiles this app with the learner's Framework.java, in place of the mini framework. */
  public TracedApp loadOn(Path framework) {
    Path file = framework.resolveSibling(simpleName() + ".java");
    try {
      return JavaApp.load(sourceOnOwnFramework(), file);
    } catch (UserError e) {
      compile(framework);
      String firstError =
          String.valueOf(e.getMessage())
              .replace(file.toString(), simpleName())
              .replaceFirst("(?s)\n(" + simpleName() + ":\\d|and \\d+ more).*", "");
      throw new UserError(
          "Your framework cannot run the app of " + name + " yet:\n" + firstError, e);
    }
  }

  /** Throws if the learner's file has a mistake of its own. */
  public static void compile(Path framework) {
    JavaApp.compile(Disk.readText(framework), framework);
  }

  /** The templates and static files beside it, by their relative names. */
  Map<String, String> neighbours() {
    String self = className.replace('.', '/') + ".java";
    return Resources.beside(
        self, name -> name.startsWith("templates/") || name.startsWith("static/"));
  }
}
