package dev.reqtrace.tracer.internal.cli;

import dev.reqtrace.tracer.internal.commands.SavedTraces;
import dev.reqtrace.tracer.internal.export.Format;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.json.TraceFile;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.trace.Trace;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Shows or converts a saved trace, or lists a recording.",
    footer = {
      "  reqtrace show t.json",
      "  reqtrace show day.jsonl",
      "  reqtrace show day.jsonl 12 -o twelve.html"
    })
final class ShowCommand extends WritingCommand {
  @Parameters(index = "0", paramLabel = "FILE", description = "A trace or a recording.")
  String file = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "WHICH",
      description = "In a recording: a number, an id, or last.")
  @Nullable String which;

  @Override
  int run(Console console) {
    String spec = which == null ? file : file + "#" + which;
    Trace trace =
        drawsOnScreen(console)
            ? SavedTraces.oneOrList(spec, console.folder, console.out(), console.err())
            : SavedTraces.one(spec, console.folder, console.err());
    if (trace == null) {
      console.err().verbatim(Style.Ink.DIM, "Pick one: reqtrace show " + file + " NUMBER");
    } else {
      Path path = SavedTraces.file(spec, console.folder);
      boolean isDrawn =
          format(console) == Format.HTML
              && !path.equals(Disk.path(console.folder, spec))
              && Files.isRegularFile(path);
      write(
          trace,
          isDrawn ? new TraceFile(path, toldAlready -> {}).around(trace.id()) : List.of(),
          List.of(path),
          console);
    }
    return 0;
  }
}
