package dev.reqtrace.tracer.internal.cli;

import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Prints a script that lets Tab complete reqtrace's commands in bash and zsh.",
    footer = {"  source <(reqtrace completion)", "  reqtrace completion > ~/.reqtrace-completion"})
final class CompletionCommand extends Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "SHELL",
      description = "bash or zsh. The same script works for both.")
  String shell = "bash";

  @Override
  int run(Console console) {
    List<String> shells = List.of("bash", "zsh");
    if (!shells.contains(shell)) {
      throw new UserError(Spelling.unknown("shell", shell, shells));
    }
    console.write(AutoComplete.bash("reqtrace", Commands.all()));
    return 0;
  }
}
