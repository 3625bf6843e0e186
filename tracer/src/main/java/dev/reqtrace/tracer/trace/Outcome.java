package dev.reqtrace.tracer.trace;

import java.util.Locale;

/** How a span ended. */
public enum Outcome {
  OK,
  THREW,
  SKIPPED;

  private final String label = name().toLowerCase(Locale.ROOT);

  @Override
  public String toString() {
    return label;
  }
}
