package dev.reqtrace.tracer.internal.text;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * What the output device can show.
 *
 * @param width columns
 * @param height rows
 * @param colour whether to use ANSI colours
 * @param ascii whether to draw with ASCII only
 * @param mask hides secrets; it runs before a text is wrapped or cut
 */
public record Style(
    int width, int height, boolean colour, boolean ascii, UnaryOperator<String> mask) {
  public static final Style PLAIN = new Style(80, 24, false, false);

  private static final String GLYPHS = "├└│─→←⊘✗✓▶·…•µ";
  private static final String[] IN_ASCII = {
    "|", "`", "|", "-", "->", "<-", "(-)", "X", "ok", ">", "-", "...", "*", "u"
  };

  /** The colours and text styles of output, with their ANSI codes. */
  public enum Ink {
    PLAIN(""),
    BOLD("1"),
    DIM("2"),
    RED("31"),
    GREEN("32"),
    YELLOW("33"),
    CYAN("36"),
    MARKED("1;7");

    private final String code;

    Ink(String code) {
      this.code = code;
    }
  }

  public Style {
    width = Math.max(width, 30);
    height = Math.max(height, 12);
  }

  public Style(int width, int height, boolean colour, boolean ascii) {
    this(width, height, colour, ascii, UnaryOperator.identity());
  }

  public Style masking(UnaryOperator<String> how) {
    return new Style(width, height, colour, ascii, how);
  }

  public Style sized(int columns, int rows) {
    return new Style(columns, rows, colour, ascii, mask);
  }

  /** Colours text that is already safe. */
  public String paint(Ink ink, String text) {
    return !colour || ink == Ink.PLAIN || text.isEmpty()
        ? text
        : "\033[" + ink.code + "m" + text + "\033[0m";
  }

  /**
   * Makes any text fit to print: control characters are shown, and glyphs become ASCII if need be.
   */
  public String safe(String whole) {
    String text = mask.apply(whole);
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int glyph = ascii ? GLYPHS.indexOf(c) : -1;
      if (glyph >= 0) {
        out.append(IN_ASCII[glyph]);
      } else if (c == '\n' || c == '\r' || c == '\t') {
        out.append(c == '\n' ? "\\n" : c == '\r' ? "\\r" : "\\t");
      } else if (Character.isISOControl(c)) {
        out.append("\\x").append(HexFormat.of().toHexDigits((byte) c));
      } else if ((c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069)) {
        out.append("\\u").append(HexFormat.of().toHexDigits(c)); // These reorder or break a line.
      } else {
        out.append(c);
      }
    }
    return out.toString();
  }

  /** Safe text, cut to a width with a mark where it was cut. */
  public String fit(String text, int columns) {
    String safe = safe(text);
    String mark = safe("…");
    return Text.width(safe) <= columns ? safe : Text.take(safe, columns - mark.length()) + mark;
  }

  /** How many rows of the screen a printed line takes. */
  public int rows(String line) {
    return Math.max(1, (Text.width(line.replaceAll("\033\\[[0-9;]*m", "")) + width - 1) / width);
  }

  /** Safe text, wrapped to the width. Later lines are indented as far as the lead is long. */
  public List<String> hang(String lead, Ink leadInk, String text, Ink ink) {
    String first = fit(lead, width * 2 / 3);
    List<String> lines = new ArrayList<>();
    for (String line : Text.wrap(safe(text), width - Text.width(first))) {
      lines.add(
          (lines.isEmpty() ? paint(leadInk, first) : " ".repeat(Text.width(first)))
              + paint(ink, line));
    }
    return lines;
  }
}
