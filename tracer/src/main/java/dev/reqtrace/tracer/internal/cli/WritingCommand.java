package dev.reqtrace.tracer.internal.cli;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.tracer.internal.export.Format;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.mask.Masking;
import dev.reqtrace.tracer.internal.view.Brief;
import dev.reqtrace.tracer.trace.Trace;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;

/** A command whose result is a trace, in some format, on the screen or in a file. */
abstract class WritingCommand extends Subcommand {
  private final Setting formatName =
      option(
          "--format",
          "F",
          "tree, json, html, mermaid, perfetto or otlp. Default: by the file's ending, else tree.");
  private final Setting output =
      option("-o", "--output", "FILE", "Write to a file, whole or not at all.");
  private final Setting reveal = revealOption();
  private final Setting brief = briefOption();

  WritingCommand(String summary, String... examples) {
    super(summary, examples);
  }

  Format format(Console console) {
    if (formatName.isGiven()) {
      return Format.named(formatName.given());
    }
    return !output.isGiven()
        ? Format.TREE
        : requireNonNullElse(Format.of(Disk.path(console.folder, output.given())), Format.TREE);
  }

  boolean toScreen() {
    return !output.isGiven() || output.given().equals("-");
  }

  /** {@code inputs} are the files that the trace was made from. */
  void write(Trace whole, List<Trace> others, Collection<Path> inputs, Console console) {
    if (brief.isGiven() && format(console) != Format.TREE) {
      throw new UserError(
          "--brief is for the tree; " + format(console) + " always holds the whole trace");
    }
    // Masked first: a secret may be known only from a row that is about to go.
    Trace trace = brief.isGiven() ? Brief.of(Masking.unless(reveal.isGiven()).apply(whole)) : whole;
    boolean asItIs = reveal.isGiven() || brief.isGiven();
    if (toScreen()) {
      console.write(format(console).of(trace, others, asItIs, console.style()));
    } else {
      format(console)
          .save(trace, others, asItIs, Disk.path(console.folder, output.given()), inputs);
    }
  }
}
