package dev.reqtrace.tracer.internal.cli;

import dev.reqtrace.tracer.internal.io.UserError;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An option or an operand of a command, and after parsing what was given for it. */
final class Setting {
  /** Such as {@code -o}; empty if it has none. */
  final String shortName;

  /** Such as {@code --output}; empty for an operand. */
  final String longName;

  /** What stands for its value in the help; empty for a switch. */
  final String label;

  final String help;
  final int least;
  final int most;
  final List<String> values = new ArrayList<>();

  Setting(String shortName, String longName, String label, String help, int least, int most) {
    this.shortName = shortName;
    this.longName = longName;
    this.label = label;
    this.help = help;
    this.least = least;
    this.most = most;
  }

  boolean isOperand() {
    return longName.isEmpty();
  }

  boolean isGiven() {
    return !values.isEmpty();
  }

  @Nullable String text() {
    return values.isEmpty() ? null : values.get(0);
  }

  String text(String otherwise) {
    return values.isEmpty() ? otherwise : values.get(0);
  }

  /** For one that must be given, or is known to have been. */
  String given() {
    return values.get(0);
  }

  int number(int otherwise) {
    try {
      return values.isEmpty() ? otherwise : Integer.parseInt(given());
    } catch (NumberFormatException e) {
      throw new UserError(longName + " takes a whole number, not '" + given() + "'", e);
    }
  }
}
