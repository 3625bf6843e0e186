package dev.reqtrace.tracer.internal.cli;

import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.python.Python;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the commands that are given one app. */
final class AppOptions extends PythonOptions {
  static final String APP = "The same as --app.";

  @Option(
      names = "--app",
      paramLabel = "APP",
      description =
          "app.py (or app.py:NAME, a package, or . for the app that `flask run` would find), App.java, sketch.json or a bundled app. Default: tour.")
  @Nullable String option;

  @Option(
      names = "--main",
      description =
          "Start a Python app as `python FILE` does, up to app.run(). By default, it is started as `flask run` does.")
  boolean main;

  @Option(
      names = "--debug",
      description = "Turn on Flask's debug mode, as `flask run --debug` does.")
  boolean debug;

  @Override
  Python python(Console console) {
    Python plain = super.python(console);
    return new Python(plain.given(), plain.environment(), main, debug);
  }

  /** The app that was named in either way, or null. */
  @Nullable String spec(@Nullable String operand) {
    if (operand != null && option != null) {
      throw new UserError(
          "there are two apps, '" + operand + "' and --app " + option + "; give one");
    }
    return operand != null ? operand : option;
  }
}
