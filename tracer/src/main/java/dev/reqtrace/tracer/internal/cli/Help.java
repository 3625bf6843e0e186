package dev.reqtrace.tracer.internal.cli;

import dev.reqtrace.tracer.internal.text.Text;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;

/** What {@code --help} prints. */
final class Help {
  private static final int WIDTH = 80;
  private static final int WIDEST_NAME = 24;

  private Help() {}

  static String ofAll(Map<String, Subcommand> commands) {
    Map<String, String> rows = new LinkedHashMap<>();
    commands.forEach((name, command) -> rows.put(name, command.summary));
    return """
        Usage: reqtrace [COMMAND]
        Shows what a web framework does with a request. With no command, opens the REPL.
          -h, --help     Show this help.
          -V, --version  Show the version.
        Commands:
        """
        + table(rows)
        + """

        Examples:
          reqtrace                       the REPL
          reqtrace trace --app app.py /  one request to your app, as a tree
          reqtrace learn                 the course
          reqtrace COMMAND --help        more on one command
        """;
  }

  static String of(String name, Subcommand command) {
    StringBuilder usage = new StringBuilder("Usage: reqtrace " + name + " [OPTIONS]");
    Map<String, String> rows = new LinkedHashMap<>();
    for (Setting setting :
        command.settings.stream().sorted(Comparator.comparing(one -> one.longName)).toList()) {
      if (setting.isOperand()) {
        usage.append(
            setting.least > 0
                ? " " + setting.label
                : " [" + setting.label + (setting.most > 1 ? "...]" : "]"));
      }
      rows.put(
          setting.isOperand()
              ? "    " + setting.label
              : (setting.shortName.isEmpty() ? "    " : setting.shortName + ", ")
                  + setting.longName
                  + (setting.label.isEmpty() ? "" : "=" + setting.label),
          setting.help);
    }
    return usage
        + "\n"
        + String.join("\n", Text.wrap(command.summary, WIDTH))
        + "\n"
        + table(rows)
        + "\nExamples:\n"
        + String.join("\n", command.examples).indent(2);
  }

  private static String table(Map<String, String> rows) {
    int column =
        4
            + rows.keySet().stream()
                .mapToInt(String::length)
                .filter(length -> length <= WIDEST_NAME)
                .max()
                .orElse(0);
    StringBuilder text = new StringBuilder();
    rows.forEach(
        (name, help) -> {
          String gap = "\n" + " ".repeat(column);
          text.append(
              name.length() > WIDEST_NAME ? "  " + name + gap : Text.pad("  " + name, column));
          text.append(String.join(gap, Text.wrap(help, WIDTH - column))).append('\n');
        });
    return text.toString();
  }
}
