package dev.reqtrace.tracer.internal.cli;

import dev.reqtrace.tracer.internal.repl.SavedTraces;
import dev.reqtrace.tracer.internal.view.Diff;

final class DiffCommand extends Subcommand {
  private final Setting a = operand("A", 1, 1, "A trace, or RECORDING#NUMBER.");
  private final Setting b = operand("B", 1, 1, "Another.");

  DiffCommand() {
    super(
        "Compares two saved traces, ignoring timing. Exits 1 if they differ.",
        "reqtrace diff before.json after.json",
        "reqtrace diff day.jsonl#3 day.jsonl#last");
  }

  @Override
  int run(Console console) {
    Diff diff =
        new Diff(
            SavedTraces.one(a.given(), console.folder, console.err()),
            SavedTraces.one(b.given(), console.folder, console.err()));
    console.out().lines(diff.lines(console.style()));
    return diff.firstDivergence() < 0 ? 0 : 1;
  }
}
