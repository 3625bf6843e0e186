package dev.reqtrace.tracer.internal.request;

import dev.reqtrace.tracer.internal.io.UserError;
import java.util.ArrayList;
import java.util.List;

/** Splits a line as a shell would, so that a command copied from a browser can be pasted. */
public final class ShellWords {
  /** The line ends inside quotes, or with a mark that it goes on. */
  public static final class Unfinished extends UserError {
    private static final long serialVersionUID = 1;

    Unfinished(String why) {
      super(why);
    }
  }

  private final String line;
  private final StringBuilder word = new StringBuilder();
  private int at;

  private ShellWords(String line) {
    this.line = line;
  }

  public static List<String> split(String line) {
    // Windows' cmd puts ^ before each special character, and then takes "…" with \" inside.
    boolean cmd = line.contains("^\"") || line.contains(" ^\n") || line.endsWith(" ^");
    if (cmd && line.endsWith("^")) {
      throw new Unfinished("the line ends in ^, but no more follows");
    }
    return new ShellWords(
            cmd
                ? line.replace("^\n\n", "^\r")
                    .replace("^\n", "")
                    .replaceAll("(?s)\\^(.)", "$1")
                    .replace('\r', '\n')
                : line)
        .words();
  }

  private List<String> words() {
    List<String> words = new ArrayList<>();
    boolean inWord = false;
    while (at < line.length()) {
      char c = line.charAt(at++);
      if (c == '\\' && line.startsWith("\n", at)) {
        at++;
      } else if (!Character.isWhitespace(c) && !Character.isSpaceChar(c)) {
        inWord = true;
        add(c);
      } else if (inWord) {
        words.add(word.toString());
        word.setLength(0);
        inWord = false;
      }
    }
    if (inWord) {
      words.add(word.toString());
    }
    return words;
  }

  private void add(char c) {
    if (c == '$' && line.startsWith("'", at)) {
      at++;
      for (char next; (next = take("a quote is not closed")) != '\''; ) {
        word.append(next == '\\' ? escape() : Character.toString(next));
      }
    } else if (c == '\'' || c == '"') {
      for (char next; (next = take("a quote is not closed")) != c; ) {
        boolean escaped =
            c == '"'
                && next == '\\'
                && at < line.length()
                && "\"\\$`".indexOf(line.charAt(at)) >= 0;
        word.append(escaped ? line.charAt(at++) : next);
      }
    } else {
      word.append(c == '\\' ? take("the line ends in \\, but no more follows") : c);
    }
  }

  /** What follows a backslash inside $'…'. */
  private String escape() {
    char c = take("a quote is not closed");
    int digits = c == 'x' ? 2 : c == 'u' ? 4 : 0;
    if (digits > 0
        && at + digits <= line.length()
        && line.substring(at, at + digits).matches("\\p{XDigit}+")) {
      at += digits;
      return Character.toString(Integer.parseInt(line.substring(at - digits, at), 16));
    }
    if (at + 2 <= line.length() && line.substring(at - 1, at + 2).matches("[0-3][0-7][0-7]")) {
      at += 2;
      return Character.toString(Integer.parseInt(line.substring(at - 3, at), 8));
    }
    int known = "nrt\\'\"".indexOf(c);
    return known < 0 ? "\\" + c : "\n\r\t\\'\"".substring(known, known + 1);
  }

  private char take(String otherwise) {
    if (at == line.length()) {
      throw new Unfinished(otherwise);
    }
    return line.charAt(at++);
  }
}
