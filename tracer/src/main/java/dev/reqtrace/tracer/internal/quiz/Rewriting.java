package dev.reqtrace.tracer.internal.quiz;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A way to read a guess, as data, so that the terminal and the site read it alike. The site's
 * {@code course.js} has the twin of {@link #apply}, and knows nothing else about words.
 *
 * @param exact texts that stay as they are
 * @param rules applied in order to any other text
 */
public record Rewriting(List<String> exact, List<Rule> rules) {
  /**
   * One replacement.
   *
   * @param pattern in the syntax that Java and JavaScript share; case does not count
   * @param to plain text, which replaces each match
   */
  public record Rule(String pattern, String to) {}

  String apply(String guess) {
    if (exact.contains(guess)) {
      return guess;
    }
    String text = guess;
    for (Rule rule : rules) {
      text =
          Pattern.compile(rule.pattern, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE)
              .matcher(text)
              .replaceAll(Matcher.quoteReplacement(rule.to));
    }
    return text;
  }

  /** Collects rules. Those that speak of words need {@link #intoWords} before them. */
  static final class Rules {
    static final String NOT_A_WORD = "[^\\p{L}\\p{M}\\p{N}]+";

    private final List<Rule> rules = new ArrayList<>();

    Rules replace(String pattern, String to) {
      rules.add(new Rule(pattern, to));
      return this;
    }

    /** Leaves words, each with one space on both sides. A comma is the word between two clauses. */
    Rules intoWords() {
      return replace("['’]", "")
          .replace("[,;:()]|[.!?](?![^ ])| - ", " , ")
          .replace("[^\\p{L}\\p{M}\\p{N},]+|^|$", " ")
          .replace(" +", " ")
          .replace("^( ,)+|(?<=,)( ,)+|( ,)+(?= $)", "");
    }

    Rules read(String words, String as) {
      return replace("(?<= )(?:" + words + ")(?= )", as);
    }

    Rules drop(String words) {
      return replace("(?<= )(?:" + words + ") ", "");
    }

    /** Leaves nothing of a text that has the pattern in it. */
    Rules refuse(String pattern) {
      return replace("^(?=[^\\n]*?(?:" + pattern + "))[\\s\\S]*", "");
    }

    Rewriting keeping(List<String> exact) {
      return new Rewriting(exact, List.copyOf(rules));
    }
  }
}
