package dev.reqtrace.tracer.trace;

import java.util.Locale;

/** How a span ended. */
public enum Outcome {
  /** It ran to its end. */
  OK,
  /** An exception began in it or passed through it. */
  THREW,
  /** It lost its turn, for the reason that the span gives. */
  SKIPPED;

  private final String label = name().toLowerCase(Locale.ROOT);

  @Override
  public String toString() {
    return label;
  }
}
