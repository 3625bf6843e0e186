package dev.reqtrace.tracer.trace;

import dev.reqtrace.app.events.Source;
import java.util.List;

/**
 * The app's code for one registration, so that a trace can be read without the app.
 *
 * @param source the line it belongs to
 * @param lines the statement there, and the method or class that it names
 */
public record Excerpt(Source source, List<Line> lines) {
  /** Copies the list. */
  public Excerpt {
    lines = List.copyOf(lines);
  }

  /**
   * One line of a file.
   *
   * @param number counted from 1
   * @param text without its line break
   */
  public record Line(int number, String text) {}
}
