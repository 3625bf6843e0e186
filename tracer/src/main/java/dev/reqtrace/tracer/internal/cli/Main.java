package dev.reqtrace.tracer.internal.cli;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.tracer.internal.io.Typography;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.words.Phrases;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * The command line. Exit status: 0 done, 1 a check failed or traces differ, 2 bad usage or input.
 */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    System.exit(run(Console.ofProcess(), args));
  }

  public static int run(Console console, String... args) {
    try {
      if (Stream.of(args).anyMatch(arg -> arg.contains("\uFFFD"))) {
        throw new UserError(
            "an argument has characters that this locale does not support; use a UTF-8 locale, such as LC_ALL=C.UTF-8");
      }
      for (String arg : args) {
        Typography.check(arg);
      }
      return dispatch(console, List.of(args));
    } catch (UserError e) {
      return fail(console, e.exitStatus(), e.getMessage());
    } catch (Console.OutputLost e) {
      boolean readerLeft = String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("pipe");
      return readerLeft ? 0 : fail(console, 2, "cannot write the output: " + e.getMessage());
    } catch (OutOfMemoryError e) {
      return fail(
          console,
          2,
          "this needs more than Java's "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MiB of memory; give it more, as with REQTRACE_JAVA_OPTS=-Xmx2g");
    } catch (RuntimeException | VirtualMachineError bug) {
      String cause = bug.getCause() == null ? "" : ", after " + Phrases.thrown(bug.getCause());
      console
          .err()
          .verbatim(Style.Ink.RED, "reqtrace itself failed: " + Phrases.thrown(bug) + cause);
      return 2;
    }
  }

  private static int fail(Console console, int exitStatus, @Nullable String message) {
    console.err().verbatim(Style.Ink.RED, "reqtrace: " + message);
    return exitStatus;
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
      console.write(Commands.all().getUsageMessage());
      return 0;
    }
    boolean implied = first.isEmpty() || first.startsWith("-");
    if (implied && !args.contains("--help") && !args.contains("-h")) {
      Commands.refuseLateCommand(args);
    }
    CommandLine line = Commands.one(implied ? "repl" : first);
    Arguments.parse(line, args.subList(implied ? 0 : 1, args.size()));
    Subcommand command = line.getCommand();
    if (command.help) {
      console.write(line.getUsageMessage());
      return 0;
    }
    console.ascii = command.ascii;
    return command.run(console);
  }
}
