package dev.reqtrace.tracer.internal.repl;

import dev.reqtrace.tracer.internal.request.RequestLine;
import org.jspecify.annotations.Nullable;

/** Joins the lines that belong to one command, and knows on which line each command began. */
public final class Statements {
  private static final int MAX_JOINED_LINES = 1000;

  /** One command. */
  public record Statement(int line, String text) {}

  private final StringBuilder pending = new StringBuilder();
  private int start;

  /** Takes a line, and returns the command that it completes, or null if more must follow. */
  public @Nullable Statement add(int number, String line) {
    start = pending.isEmpty() ? number : start;
    pending.append(pending.isEmpty() ? "" : "\n").append(line);
    return number - start < MAX_JOINED_LINES && RequestLine.isUnfinished(pending.toString())
        ? null
        : rest();
  }

  /** Whatever is left at the end of the input, or null. */
  public @Nullable Statement rest() {
    Statement statement = pending.isEmpty() ? null : new Statement(start, pending.toString());
    pending.setLength(0);
    return statement;
  }
}
