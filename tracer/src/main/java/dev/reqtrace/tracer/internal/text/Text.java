package dev.reqtrace.tracer.internal.text;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jline.utils.WCWidth;

/** Measuring and arranging text in terminal columns. */
public final class Text {
  /** With the no-break space, which text copied from a web page is full of. */
  private static final Pattern SPACES = Pattern.compile("[\\s\\u00A0]+");

  /** A token, cookie, URL or path: a long word with a digit or a slash, unless it was cut. */
  private static final Pattern COPYABLE = Pattern.compile("(?=[^…]*+$)(?=.*[\\d/]).*[!-~]{20}");

  private Text() {}

  public static int width(String text) {
    return text.codePoints().map(Text::width).sum();
  }

  /**
   * Accents take no column; East Asian characters and emoji take two. JLine gives a control
   * character -1, and each half of a flag the two columns of the whole.
   */
  private static int width(int c) {
    return Character.isISOControl(c) || WCWidth.isRegionalIndicator(c) ? 1 : WCWidth.wcwidth(c);
  }

  /** As much of the beginning as fits. */
  public static String take(String text, int columns) {
    return text.substring(0, fitting(text, 0, columns));
  }

  private static int fitting(String text, int from, int columns) {
    int end = from;
    for (int used = 0; end < text.length(); end = text.offsetByCodePoints(end, 1)) {
      used += width(text.codePointAt(end));
      if (used > columns) {
        break;
      }
    }
    return end;
  }

  public static String pad(String text, int columns) {
    return text + " ".repeat(Math.max(0, columns - width(text)));
  }

  /**
   * Breaks at spaces, and inside a word only if the word is wider than a line. A value that someone
   * may copy runs past the edge instead: what the terminal wraps is still copied as one line.
   */
  public static List<String> wrap(String text, int columns) {
    List<String> lines = new ArrayList<>();
    int start = 0;
    int judged = -1;
    do {
      int end = fitting(text, start, Math.max(2, columns));
      int space = end;
      while (space > start && space < text.length() && text.charAt(space) != ' ') {
        space--;
      }
      int from = text.startsWith(" ", space) ? space + 1 : space;
      if (end < text.length()
          && from > judged) { // Once for each word, however many lines it fills.
        judged = text.indexOf(' ', from) < 0 ? text.length() : text.indexOf(' ', from);
        String word = text.substring(from, judged);
        space = width(word) > columns && COPYABLE.matcher(word).lookingAt() ? judged : space;
      }
      end = space > start ? space : end;
      lines.add(text.substring(start, end));
      start = end < text.length() && text.charAt(end) == ' ' ? end + 1 : end;
    } while (start < text.length());
    return lines;
  }

  public static String duration(long nanos) {
    if (nanos < 1_000_000) {
      return Math.max(1, nanos / 1000) + " µs";
    }
    if (nanos < 10_000_000) {
      return nanos / 1_000_000 + "." + nanos / 100_000 % 10 + " ms";
    }
    return nanos < 10_000_000_000L ? nanos / 1_000_000 + " ms" : nanos / 1_000_000_000 + " s";
  }

  /** The first word, and the rest after the spaces that follow it. */
  public record Split(String word, String rest) {}

  public static Split firstWord(String line) {
    String[] parts = SPACES.split(line.strip(), 2);
    return new Split(parts[0], parts.length > 1 ? parts[1] : "");
  }

  public static List<String> words(String line) {
    return line.isBlank() ? List.of() : List.of(SPACES.split(line.strip()));
  }
}
