package dev.reqtrace.tracer.internal.cli;

import dev.reqtrace.tracer.internal.load.Bundled;
import dev.reqtrace.tracer.internal.repl.Keyboard;
import dev.reqtrace.tracer.internal.repl.Repl;
import dev.reqtrace.tracer.internal.repl.ScriptPlayer;
import dev.reqtrace.tracer.internal.repl.Workbench;
import java.nio.file.Path;

final class ReplCommand extends Subcommand {
  private final Setting app = appOption();
  private final Setting python = pythonOption();

  ReplCommand() {
    super(
        "Opens the REPL. With piped input, runs the lines as a script and exits 1 if one failed.",
        "reqtrace repl --app Shop.java",
        "printf 'GET /\\nexpect status 200\\n' | reqtrace repl");
  }

  @Override
  int run(Console console) {
    if (!console.interactive) {
      try (Workbench bench =
          new Workbench(
              console.out(),
              console.err(),
              console.folder,
              ScriptPlayer.TIMEOUT,
              console.python(python))) {
        bench.inputs.add(Path.of("/dev/stdin"));
        bench.load(app.text(Bundled.DEFAULT));
        return ScriptPlayer.play(console.in, bench);
      }
    }
    try (Keyboard keyboard = new Keyboard(console.style(), console.stateFolder());
        Workbench bench =
            new Workbench(
                keyboard.out(),
                keyboard.out(),
                console.folder,
                Repl.PATIENCE,
                console.python(python))) {
      bench.load(app.text(Bundled.DEFAULT));
      Repl.run(keyboard, bench);
      return 0;
    }
  }
}
