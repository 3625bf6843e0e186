package dev.reqtrace.tracer.internal.cli;

import dev.reqtrace.tracer.internal.view.Tree;
import picocli.CommandLine.Option;

/** The option of each command that prints trees. */
final class FullOption {
  @Option(
      names = "--full",
      description = "Do not fold repeated rows, and show the routes that nearly fit.")
  boolean isOn;

  Tree.Extent extent() {
    return isOn ? Tree.Extent.FULL : Tree.Extent.FOLDED;
  }
}
