package dev.reqtrace.app.events;

import java.util.Locale;

/** Whose work a step is. */
public enum Kind {
  /** The whole request. */
  REQUEST,
  /** One of the seven stages. */
  STAGE,
  /** Other work of the framework. */
  STEP,
  /** A function the app registered. */
  CALL,
  /** Work the app marked with {@code ctx.span}. */
  SPAN,
  /** A line from {@code ctx.log}. */
  LOG;

  private final String label = name().toLowerCase(Locale.ROOT);

  @Override
  public String toString() {
    return label;
  }
}
