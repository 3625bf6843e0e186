package dev.reqtrace.tracer.internal.cli;

import dev.reqtrace.tracer.internal.commands.ReplState;
import dev.reqtrace.tracer.internal.commands.ScriptPlayer;
import dev.reqtrace.tracer.internal.terminal.Keyboard;
import dev.reqtrace.tracer.internal.terminal.Repl;
import dev.reqtrace.tracer.internal.text.Out;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Opens the REPL. With piped input, runs the lines as a script and exits 1 if one failed.",
    footer = {"  reqtrace repl app.py", "  printf 'GET /\\nexpect status 200\\n' | reqtrace repl"})
final class ReplCommand extends Subcommand {
  @Parameters(arity = "0..1", paramLabel = "APP", description = AppOptions.APP)
  @Nullable String named;

  @Mixin AppOptions app = new AppOptions();
  @Mixin FullOption full = new FullOption();

  @Override
  int run(Console console) {
    String spec = app.spec(named);
    if (!console.interactive) {
      try (ReplState repl = state(console.out(), console.err(), ScriptPlayer.TIMEOUT, console)) {
        repl.inputs.add(Path.of("/dev/stdin"));
        repl.start(spec);
        return ScriptPlayer.play(console.in, repl);
      }
    }
    try (Keyboard keyboard = new Keyboard(console.style(), console.stateFolder());
        ReplState repl = state(keyboard.out(), keyboard.out(), Repl.NO_TIME_LIMIT, console)) {
      repl.start(spec);
      Repl.run(keyboard, repl);
      return 0;
    }
  }

  private ReplState state(Out out, Out err, Duration timeout, Console console) {
    ReplState repl = new ReplState(out, err, console.folder, timeout, app.python(console));
    repl.extent = full.extent();
    return repl;
  }
}
