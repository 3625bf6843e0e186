package dev.reqtrace.tracer.internal.cli;

import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.request.RequestLine;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;

/** picocli's model of the commands. Building one takes time, so a run builds only its own. */
@Command(
    name = "reqtrace",
    mixinStandardHelpOptions = true,
    description =
        "Shows what a web framework does with a request. With no command, opens the REPL.",
    footer = {
      "  reqtrace repl app.py           the REPL, on your app",
      "  reqtrace trace --app app.py /  one request to it, as a tree",
      "  reqtrace learn                 the course",
      "  reqtrace COMMAND --help        help for one command"
    })
final class Commands {
  private static final List<Map.Entry<String, Supplier<Subcommand>>> ALL =
      List.of(
          Map.entry("repl", ReplCommand::new),
          Map.entry("trace", TraceCommand::new),
          Map.entry("serve", ServeCommand::new),
          Map.entry("show", ShowCommand::new),
          Map.entry("diff", DiffCommand::new),
          Map.entry("tutorials", TutorialsCommand::new),
          Map.entry("learn", LearnCommand::new),
          Map.entry("replay", ReplayCommand::new),
          Map.entry("course", CourseCommand::new),
          Map.entry("new", NewCommand::new),
          Map.entry("completion", CompletionCommand::new));

  private Commands() {}

  static CommandLine all() {
    CommandLine all = withHelp(new Commands());
    names().forEach(name -> all.addSubcommand(name, one(name).setCommandName(name)));
    return all;
  }

  static CommandLine one(String name) {
    if (!names().contains(name)) {
      throw new UserError(
          RequestLine.begins(name)
              ? "to send a request, write: reqtrace trace GET /path"
              : name.matches("(?i).+\\.(py|java|json)")
                  ? "to load an app, write: reqtrace repl " + name
                  : Spelling.unknown("command", name, names()));
    }
    Subcommand command = ALL.get(names().indexOf(name)).getValue().get();
    CommandLine line = withHelp(command).setCommandName("reqtrace " + name);
    command.addOptions(line.getCommandSpec());
    return line;
  }

  /** For arguments that begin with an option, as those of {@code flask --app app.py run} do. */
  static void refuseLateCommand(List<String> args) {
    for (int i = 1; i < args.size(); i++) {
      if (names().contains(args.get(i)) && !args.get(i - 1).matches("--?(app|python)")) {
        throw new UserError(
            "the command comes first, as in: reqtrace "
                + args.get(i)
                + " "
                + String.join(" ", args.subList(0, i)));
      }
    }
  }

  private static List<String> names() {
    return ALL.stream().map(Map.Entry::getKey).toList();
  }

  private static CommandLine withHelp(Object command) {
    CommandLine line =
        new CommandLine(command).setColorScheme(Help.defaultColorScheme(Help.Ansi.OFF));
    line.getCommandSpec()
        .usageMessage()
        .abbreviateSynopsis(true)
        .footerHeading("%nExamples:%n")
        .longOptionsMaxWidth(22);
    return line;
  }
}
