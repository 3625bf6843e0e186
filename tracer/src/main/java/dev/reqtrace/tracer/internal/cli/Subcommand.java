package dev.reqtrace.tracer.internal.cli;

import java.util.ArrayList;
import java.util.List;

/** A command. Its fields declare its options and operands, which are filled in before it runs. */
abstract class Subcommand {
  static final int MANY = Integer.MAX_VALUE;

  final String summary;
  final List<String> examples;
  final List<Setting> settings = new ArrayList<>();
  final Setting help = option("-h", "--help", "", "Show this help.");
  final Setting ascii = flag("--ascii", "Draw with ASCII characters only.");

  Subcommand(String summary, String... examples) {
    this.summary = summary;
    this.examples = List.of(examples);
  }

  /** Returns the exit status. */
  abstract int run(Console console);

  final Setting add(Setting setting) {
    settings.add(setting);
    return setting;
  }

  final Setting option(String shortName, String longName, String label, String words) {
    return add(new Setting(shortName, longName, label, words, 0, 1));
  }

  final Setting option(String name, String label, String words) {
    return option("", name, label, words);
  }

  final Setting flag(String name, String words) {
    return option(name, "", words);
  }

  final Setting operand(String label, int least, int most, String words) {
    return add(new Setting("", "", label, words, least, most));
  }

  final Setting appOption() {
    return option(
        "--app",
        "APP",
        "app.py (or app.py:NAME, or a package), App.java, sketch.json or a bundled app. Default: tour.");
  }

  final Setting briefOption() {
    return flag("--brief", "Only the app's own functions, skips and traps.");
  }

  final Setting revealOption() {
    return flag("--reveal", "Do not mask passwords, cookies and credentials.");
  }

  /** Every command that can load an app has it. */
  final Setting pythonOption() {
    return option(
        "--python",
        "PATH",
        "The Python for a Python app. Default: $VIRTUAL_ENV, else a virtual environment nearby, else python3.");
  }
}
