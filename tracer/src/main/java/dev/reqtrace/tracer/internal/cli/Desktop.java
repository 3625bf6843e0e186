package dev.reqtrace.tracer.internal.cli;

import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.text.Text;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Opens an address in the user's browser. Java's own class for this would need all of AWT. */
final class Desktop {
  private Desktop() {}

  /** Does not wait for the browser. If it fails, the user is told to open the address. */
  static void browse(String url, Map<String, String> environment, Out err) {
    String chosen = environment.getOrDefault("BROWSER", "").split(File.pathSeparator, 2)[0];
    String system = System.getProperty("os.name", "");
    List<String> command =
        new ArrayList<>(
            !chosen.isBlank()
                ? new File(chosen).exists() ? List.of(chosen) : Text.words(chosen.replace("%s", ""))
                : system.startsWith("Windows")
                    ? List.of("rundll32", "url.dll,FileProtocolHandler")
                    : List.of(system.startsWith("Mac") ? "open" : "xdg-open"));
    command.add(url);
    String failure = "Could not start a browser with " + command.get(0) + ". Open " + url;
    try {
      Process browser =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start();
      var unused =
          browser
              .onExit()
              .thenAccept(
                  ended -> {
                    if (ended.exitValue() != 0) {
                      err.verbatim(Ink.YELLOW, failure);
                    }
                  });
    } catch (IOException e) {
      err.verbatim(Ink.YELLOW, failure);
    }
  }
}
