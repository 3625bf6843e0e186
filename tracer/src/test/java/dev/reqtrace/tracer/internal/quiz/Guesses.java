package dev.reqtrace.tracer.internal.quiz;

import dev.reqtrace.tracer.internal.io.Disk;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** What beginners may type, from {@code course/guesses.txt}. */
public final class Guesses {
  /** The mark is + for right, - for wrong, ~ for unreadable and = for no guess. */
  public record Guess(
      Question question, List<String> routes, String truth, String typed, char mark) {
    /** What a page would judge it by. The verdicts name what was read. */
    public Quiz.Key key() {
      return new Quiz.Key(
          Answers.NO_GUESS,
          question.reading(routes),
          question.matching(truth),
          truth,
          "+",
          Map.of(),
          "-{}",
          "=",
          "~");
    }

    /** The terminal's verdict, in the words of {@link #key}. */
    public String verdict() {
      return judged() == '-' ? "-" + question.read(typed, routes) : String.valueOf(judged());
    }

    /** The mark that the terminal gives. */
    char judged() {
      if (Answers.isNoGuess(typed)) {
        return '=';
      }
      String said = question.read(typed, routes);
      return said == null ? '~' : question.matching(truth).apply(said).equals(truth) ? '+' : '-';
    }
  }

  private Guesses() {}

  /** Each question with its guesses joined in pairs at random, and with odd characters in them. */
  public static List<Guess> shuffled(int count) {
    List<Guess> all = all();
    List<String> joints =
        List.of(" ", ", ", " not ", " or ", "", "\u00a0", " #1 ", "İß", "\u2028", " $& ", "٣");
    Random random = new Random(1);
    return Stream.generate(
            () -> {
              int at = random.nextInt(all.size());
              Guess one = all.get(at);
              String other = all.get(Math.max(0, at - random.nextInt(30))).typed;
              String typed = one.typed + joints.get(random.nextInt(joints.size())) + other;
              return new Guess(one.question, one.routes, one.truth, typed, '?');
            })
        .limit(count)
        .toList();
  }

  public static List<Guess> all() {
    List<Guess> all = new ArrayList<>();
    String[] asked = {};
    for (String line : Disk.resource("course/guesses.txt").lines().toList()) {
      if (line.startsWith("? ")) {
        asked = line.substring(2).split(" § ", -1);
      } else if (!line.isBlank() && !line.startsWith("#")) {
        List<String> routes = asked.length > 2 ? List.of(asked[2].split(",", -1)) : List.of();
        for (String typed : line.substring(2).split(" § ", -1)) {
          all.add(new Guess(Question.parse(asked[1]), routes, asked[0], typed, line.charAt(0)));
        }
      }
    }
    return all;
  }
}
