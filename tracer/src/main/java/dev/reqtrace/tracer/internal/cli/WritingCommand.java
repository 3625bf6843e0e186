package dev.reqtrace.tracer.internal.cli;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.tracer.internal.export.Format;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.mask.Masking;
import dev.reqtrace.tracer.internal.view.Brief;
import dev.reqtrace.tracer.internal.view.Tree;
import dev.reqtrace.tracer.trace.Trace;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command whose result is a trace, in some format, on the screen or in a file. */
abstract class WritingCommand extends Subcommand {
  @Option(
      names = "--format",
      paramLabel = "F",
      description =
          "tree, json, html, mermaid, perfetto or otlp. Default: chosen by the file's extension, or tree.")
  @Nullable Format chosen;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write to a file. If writing fails, the file is not changed.")
  String output = "-";

  @Option(names = "--reveal", description = REVEAL)
  boolean reveal;

  @Option(names = "--brief", description = BRIEF)
  boolean brief;

  @Mixin FullOption full = new FullOption();

  Format format(Console console) {
    if (chosen != null) {
      return chosen;
    }
    return requireNonNullElse(Format.of(Disk.path(console.folder, output)), Format.TREE);
  }

  private boolean toScreen() {
    return output.equals("-");
  }

  boolean drawsOnScreen(Console console) {
    return format(console) == Format.TREE && toScreen();
  }

  /** {@code inputs} are the files that the trace was made from. */
  void write(Trace whole, List<Trace> others, Collection<Path> inputs, Console console) {
    if (brief && format(console) != Format.TREE) {
      throw new UserError(
          "--brief is for the tree; " + format(console) + " always holds the whole trace");
    }
    // Masked first: a secret may be known only from a row that --brief removes.
    Trace trace = brief ? Brief.of(Masking.unless(reveal).apply(whole)) : whole;
    boolean asItIs = reveal || brief;
    if (drawsOnScreen(console)) { // Only there is a tree folded.
      console.write(
          new Tree(console.style(), full.extent()).of(Masking.unless(asItIs).apply(trace)));
    } else if (toScreen()) {
      console.write(format(console).of(trace, others, asItIs, console.style()));
    } else {
      format(console).save(trace, others, asItIs, Disk.path(console.folder, output), inputs);
    }
  }
}
