package dev.reqtrace.tracer.internal.io;

/** Catches the quotes and dashes that word processors and blogs put in place of a keyboard's. */
public final class Typography {
  private static final String OPENING_QUOTES = "“„‘‚";
  private static final String DOUBLE_QUOTES = "“”„";
  private static final String DASHES = "‐‑‒–—―−";

  private Typography() {}

  /** Whether this is a curly quote. ’ does not count, since it is often an apostrophe. */
  public static boolean isQuote(char c) {
    return OPENING_QUOTES.indexOf(c) >= 0 || DOUBLE_QUOTES.indexOf(c) >= 0;
  }

  public static UserError curlyQuote(char c) {
    return new UserError(
        c
            + " is a curly quote, probably from a word processor; retype it as "
            + (DOUBLE_QUOTES.indexOf(c) >= 0 ? '"' : '\''));
  }

  /** Refuses a word that begins with a curly quote, or is an option written with a long dash. */
  public static void check(String word) {
    if (!word.isEmpty() && isQuote(word.charAt(0))) {
      throw curlyQuote(word.charAt(0));
    }
    checkDash(word);
  }

  public static void checkDash(String word) {
    int dash = word.startsWith("-") ? 1 : 0;
    if (word.length() > dash + 1 && DASHES.indexOf(word.charAt(dash)) >= 0) {
      String name =
          word.substring(dash + 1).replaceFirst("^[-" + DASHES + "]", "").split("=", 2)[0];
      if (name.matches("[A-Za-z][A-Za-z0-9.-]*")) {
        throw new UserError(
            word.charAt(dash)
                + " is a long dash, probably from a word processor; retype the option as "
                + (name.matches("[a-z][a-z0-9.-]{2,}") ? "--" : "-")
                + name);
      }
    }
  }

  /** The text with a keyboard's double quotes. */
  public static String straightened(String text) {
    return text.replaceAll("[" + DOUBLE_QUOTES + "]", "\"");
  }
}
