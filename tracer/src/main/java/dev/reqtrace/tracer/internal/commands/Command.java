package dev.reqtrace.tracer.internal.commands;

import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.text.Text;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * One command of the language that the prompt, scripts and lessons share.
 *
 * @param usage its name, and what may follow it
 * @param summary one sentence
 * @param example a line to try
 * @param choices the words that may come next, for completion
 * @param action is given the rest of the line
 */
public record Command(
    String usage,
    String summary,
    String example,
    Supplier<Collection<String>> choices,
    Consumer<String> action) {
  /** Stands among the choices for the names of files. */
  public static final String FILES = "<files>";

  Command(String usage, String summary, String example, Consumer<String> action) {
    this(usage, summary, example, List::of, action);
  }

  /** A command that takes nothing after its name. */
  static Command bare(String name, String summary, Runnable action) {
    return new Command(
        name,
        summary,
        "",
        rest -> {
          if (!rest.isEmpty()) {
            throw new UserError(name + " takes no arguments");
          }
          action.run();
        });
  }

  String name() {
    return Text.firstWord(usage).word();
  }

  void run(String rest) {
    String after = Text.firstWord(usage).rest();
    if (rest.isEmpty() && !after.isEmpty() && !after.startsWith("[")) {
      throw new UserError("write " + usage + ", as in: " + example);
    }
    action.accept(rest);
  }
}
