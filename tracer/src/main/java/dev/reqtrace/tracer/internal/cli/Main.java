package dev.reqtrace.tracer.internal.cli;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.Typography;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.request.RequestLine;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.view.Phrases;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The command line. Exit status: 0 done, 1 a check failed or traces differ, 2 bad usage or input.
 */
public final class Main {
  private static final List<String> COMMANDS =
      List.of(
          "repl",
          "trace",
          "serve",
          "show",
          "diff",
          "tutorials",
          "learn",
          "replay",
          "course",
          "new");

  private Main() {}

  public static void main(String[] args) { // Saves the search for it among the jar's services.
    System.setProperty("slf4j.provider", "org.slf4j.nop.NOPServiceProvider");
    System.setProperty("slf4j.internal.verbosity", "WARN");

    System.exit(run(Console.ofProcess(), args));
  }

  public static int run(Console console, String... args) {
    try {
      if (String.join(" ", args).indexOf('\uFFFD') >= 0) {
        throw new UserError(
            "an argument has characters that this locale cannot pass on; use a UTF-8 locale, such as LC_ALL=C.UTF-8");
      }
      for (String arg : args) {
        Typography.check(arg);
      }
      return dispatch(console, List.of(args));
    } catch (UserError e) {
      console.err().verbatim(Style.Ink.RED, "reqtrace: " + e.getMessage());
      return e.exitStatus();
    } catch (Console.OutputLost e) {
      if (String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("pipe")) {
        return 0;
      }
      console.err().verbatim(Style.Ink.RED, "reqtrace: cannot write the output: " + e.getMessage());
      return 2;
    } catch (OutOfMemoryError e) {
      console
          .err()
          .verbatim(
              Style.Ink.RED,
              "reqtrace: this needs more than Java's "
                  + (Runtime.getRuntime().maxMemory() >> 20)
                  + " MiB of memory; give it more, as with REQTRACE_JAVA_OPTS=-Xmx2g");
      return 2;
    } catch (RuntimeException | VirtualMachineError bug) {
      console
          .err()
          .verbatim(
              Style.Ink.RED,
              "reqtrace itself failed: "
                  + Phrases.thrown(bug)
                  + (bug.getCause() == null ? "" : ", after " + Phrases.thrown(bug.getCause())));
      return 2;
    }
  }

  private static int dispatch(Console console, List<String> args) {
    String first = args.isEmpty() ? "" : args.get(0);
    if (List.of("-V", "--version").contains(first)) {
      console.write(
          "reqtrace "
              + requireNonNullElse(
                  Main.class.getPackage().getImplementationVersion(), "(not packaged)")
              + "\n");
      return 0;
    }
    if (List.of("-h", "--help", "help").contains(first)) {
      if (args.size() > 1) {
        return dispatch(console, List.of(args.get(1), "--help"));
      }
      Map<String, Subcommand> all = new LinkedHashMap<>();
      COMMANDS.forEach(name -> all.put(name, command(name)));
      console.write(Help.ofAll(all));
      return 0;
    }
    boolean implied = first.isEmpty() || first.startsWith("-");
    String name = implied ? "repl" : first;
    Subcommand command = command(name);
    try {
      Arguments arguments = new Arguments(command.settings);
      List<String> operands = arguments.readOptions(args.subList(implied ? 0 : 1, args.size()));
      if (command.help.isGiven()) {
        console.write(Help.of(name, command));
        return 0;
      }
      arguments.readOperands(operands);
    } catch (UserError e) {
      throw new UserError(e.getMessage() + " (see reqtrace " + name + " --help)", e);
    }
    console.ascii = command.ascii.isGiven();
    return command.run(console);
  }

  private static Subcommand command(String name) {
    return switch (name) {
      case "repl" -> new ReplCommand();
      case "trace" -> new TraceCommand();
      case "serve" -> new ServeCommand();
      case "show" -> new ShowCommand();
      case "diff" -> new DiffCommand();
      case "tutorials" -> new TutorialsCommand();
      case "learn" -> new LearnCommand();
      case "replay" -> new ReplayCommand();
      case "course" -> new CourseCommand();
      case "new" -> new NewCommand();
      default ->
          throw new UserError(
              RequestLine.begins(name)
                  ? "to send a request, write: reqtrace trace GET /path"
                  : Spelling.unknown("command", name, COMMANDS));
    };
  }
}
