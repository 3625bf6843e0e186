package dev.reqtrace.tracer.internal.text;

import dev.reqtrace.tracer.internal.text.Style.Ink;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Where output goes. Lines handed over together are printed together, from whichever thread. */
public final class Out {
  private final Supplier<Style> style;
  private final Consumer<List<String>> sink;

  public Out(Supplier<Style> style, Consumer<List<String>> sink) {
    this.style = style;
    this.sink = sink;
  }

  /** Output that nobody sees. */
  public static Out silent() {
    return new Out(() -> Style.PLAIN, lines -> {});
  }

  public Style style() {
    return style.get();
  }

  /** Prints lines that {@link Style} has already made safe. */
  public void lines(List<String> lines) {
    sink.accept(lines);
  }

  public void blank() {
    lines(List.of(""));
  }

  /** Prints any text, wrapped. */
  public void say(String text) {
    say(Ink.PLAIN, text);
  }

  public void say(Ink ink, String text) {
    lines(style().hang("", Ink.PLAIN, text, ink));
  }

  /** Prints any text with its own line breaks and no others, as for a message that names a file. */
  public void verbatim(Ink ink, String text) {
    Style now = style();
    lines(text.lines().map(line -> now.paint(ink, now.safe(line.replace("\t", "    ")))).toList());
  }

  /** Prints an error: wrapped if it is one line, as it stands if it has a caret to line up. */
  public void complain(String message) {
    if (message.contains("\n")) {
      verbatim(Ink.RED, message);
    } else {
      say(Ink.RED, message);
    }
  }

  /** Prints rows in columns. The last column wraps. */
  public void table(List<List<String>> rows) {
    Style now = style();
    int columns = rows.isEmpty() ? 0 : rows.get(0).size();
    int[] widths = new int[columns];
    for (List<String> row : rows) {
      for (int i = 0; i < columns - 1; i++) {
        widths[i] =
            Math.max(widths[i], Math.min(Text.width(now.safe(row.get(i))), now.width() * 2 / 5));
      }
    }
    List<String> lines = new ArrayList<>();
    for (List<String> row : rows) {
      StringBuilder lead = new StringBuilder("  ");
      for (int i = 0; i < columns - 1; i++) {
        lead.append(Text.pad(now.safe(row.get(i)), widths[i])).append("  ");
      }
      String last = row.get(columns - 1);
      if (Text.width(lead.toString()) <= now.width() * 2 / 3) {
        lines.addAll(now.hang(lead.toString(), Ink.CYAN, last, Ink.PLAIN));
      } else if (Text.width(lead + now.safe(last)) <= now.width()) {
        lines.add(now.paint(Ink.CYAN, lead.toString()) + now.safe(last));
      } else {
        lines.addAll(now.hang("", Ink.PLAIN, lead.toString().stripTrailing(), Ink.CYAN));
        lines.addAll(now.hang("      ", Ink.PLAIN, last, Ink.PLAIN));
      }
    }
    lines(lines);
  }
}
