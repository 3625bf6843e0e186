package dev.reqtrace.tracer.internal.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reqtrace.tracer.internal.io.Typography;
import dev.reqtrace.tracer.internal.io.UserError;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Splits a line as a shell would, so that a command copied from a browser can be pasted. */
public final class ShellWords {
  /** The line ends inside quotes, or with a mark that it goes on. */
  public static final class Unfinished extends UserError {
    private static final long serialVersionUID = 1;

    Unfinished(String why) {
      super(why);
    }
  }

  /** Half a surrogate pair from here up stands for a byte that is no character, as in $'\xe9'. */
  private static final int RAW_BYTES = 0xDC00;

  private static final Pattern CMD = Pattern.compile("\\s'[^']*+'|(\\s\\^(?:\"|\n|$))");
  private static final Pattern OPERATOR = Pattern.compile("[|<]|[12&]?>|&&|[&;](?=\\s|$)");
  private static final Pattern EXPANSION = Pattern.compile("\\$(?:\\w+|\\{[^}]*+}|\\()|`");
  private static final Pattern NUMBERED =
      Pattern.compile(
          "x(\\p{XDigit}{1,2})|([0-7]{1,3})|u(\\p{XDigit}{1,4})|U(0{0,3}\\p{XDigit}{1,5})");

  private final String line;
  private final boolean forAShell;
  private final StringBuilder word = new StringBuilder();
  private int at;

  /**
   * The first error. It is thrown only when the line is complete, so that the rest of a paste is
   * still read.
   */
  private @Nullable UserError fault;

  private ShellWords(String line, boolean forAShell) {
    this.line = line;
    this.forAShell = forAShell;
  }

  public static List<String> split(String line) {
    return split(line, false);
  }

  /**
   * In a line that was written {@code forAShell}, $NAME was meant to be filled in, so is refused.
   */
  static List<String> split(String line, boolean forAShell) {
    // Windows' cmd puts ^ before each special character, and then takes "…" with \" inside.
    if (line.indexOf('^') < 0
        || CMD.matcher(line).results().allMatch(found -> found.group(1) == null)) {
      return new ShellWords(line, forAShell).words();
    }
    if (line.endsWith("^")) {
      throw new Unfinished("the line ends in ^, but no line follows");
    }
    return new ShellWords(
            line.replace("^\n\n", "^\r")
                .replace("^\n", "")
                .replaceAll("(?s)\\^(.)", "$1")
                .replace('\r', '\n'),
            false)
        .words();
  }

  /** The bytes that a shell would hand over for the word. */
  static byte[] bytes(String word) {
    if (word.codePoints().noneMatch(ShellWords::isRawByte)) {
      return word.getBytes(UTF_8);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    word.codePoints()
        .forEach(
            c ->
                bytes.writeBytes(
                    isRawByte(c) ? new byte[] {(byte) c} : Character.toString(c).getBytes(UTF_8)));
    return bytes.toByteArray();
  }

  private static boolean isRawByte(int c) {
    return c >= RAW_BYTES + 0x80 && c <= RAW_BYTES + 0xFF;
  }

  private List<String> words() {
    List<String> words = new ArrayList<>();
    while (skipToWord()) {
      while (at < line.length() && !isSpace(line.charAt(at)) && !isLastSemicolon()) {
        add(line.charAt(at++));
      }
      words.add(word.toString());
      word.setLength(0);
    }
    if (fault != null) {
      throw fault;
    }
    return words;
  }

  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }

  /** A browser's "Copy all as cURL" ends each command with a semicolon. */
  private boolean isLastSemicolon() {
    return forAShell && at == line.length() - 1 && line.charAt(at) == ';';
  }

  private boolean skipToWord() {
    for (; at < line.length(); at++) {
      char c = line.charAt(at);
      // A backslash on its own joined two lines, even if pasting has since lost the line break.
      if (c == '\\' && (at + 1 == line.length() || isSpace(line.charAt(at + 1)))) {
        if (line.substring(at + 1).isBlank() && line.indexOf('\n', at) < 0) {
          throw new Unfinished("the line ends in \\, but no line follows");
        }
      } else if ((c == '#' && forAShell) || isLastSemicolon()) {
        return false;
      } else if (!isSpace(c)) {
        Matcher operator = ahead(OPERATOR);
        if (forAShell && operator.lookingAt()) {
          refuse(
              new UserError(
                  "'"
                      + operator.group()
                      + "' works only in a shell, and this is not one; remove it and what follows it"));
        }
        return true;
      }
    }
    return false;
  }

  private void add(char c) {
    if (c == '$' && line.startsWith("'", at)) {
      at++;
      for (char next; (next = take()) != '\''; ) {
        word.append(next == '\\' ? escape() : Character.toString(next));
      }
    } else if (c == '\'') {
      for (char next; (next = take()) != c; ) {
        word.append(next);
      }
    } else if (c == '"') {
      for (char next; (next = take()) != c; ) {
        addUnlessEscape(
            next, next == '\\' && at < line.length() && "\"\\$`\n".indexOf(line.charAt(at)) >= 0);
      }
    } else {
      if (Typography.isQuote(c)) {
        refuse(Typography.curlyQuote(c));
      }
      addUnlessEscape(c, c == '\\');
    }
  }

  private void addUnlessEscape(char c, boolean escapes) {
    if (escapes && at == line.length()) {
      throw new Unfinished("the line ends in \\, but no line follows");
    } else if (escapes) {
      char escaped = line.charAt(at++);
      word.append(escaped == '\n' ? "" : escaped);
    } else {
      if (forAShell && (c == '$' || c == '`')) {
        Matcher expansion = EXPANSION.matcher(line).region(at - 1, line.length());
        if (expansion.lookingAt()) {
          refuse(
              new UserError(
                  "only a shell can fill in "
                      + expansion.group()
                      + "; write the value itself, or use single quotes to send it as it is"));
        }
      }
      word.append(c);
    }
  }

  /** What follows a backslash inside $'…'. */
  private String escape() {
    Matcher number = ahead(NUMBERED);
    if (number.lookingAt()) {
      at = number.end();
      boolean octal = number.group(2) != null;
      int value = Integer.parseInt(number.group().substring(octal ? 0 : 1), octal ? 8 : 16);
      boolean isByte = octal || number.group(1) != null;
      return Character.toString(
          !isByte ? value : (value & 0x80) == 0 ? value & 0x7F : RAW_BYTES + (value & 0xFF));
    }
    char c = take();
    if (c == 'c') {
      return Character.toString(take() & 0x1F);
    }
    int known = "abeEfnrtv\\'\"?".indexOf(c);
    return known < 0 ? "\\" + c : "\007\b\033\033\f\n\r\t\013\\'\"?".substring(known, known + 1);
  }

  private Matcher ahead(Pattern pattern) {
    return pattern.matcher(line).region(at, line.length());
  }

  private char take() {
    if (at == line.length()) {
      throw fault != null ? fault : new Unfinished("a quote is not closed");
    }
    return line.charAt(at++);
  }

  private void refuse(UserError why) {
    fault = fault == null ? why : fault;
  }

  /** The text that a shell reads back as this one word. */
  public static String inQuotes(String word) {
    return "'" + word.replace("'", "'\\''") + "'";
  }
}
