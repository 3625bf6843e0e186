package dev.reqtrace.tracer.internal.quiz;

import static java.util.Objects.requireNonNull;

import dev.reqtrace.tracer.trace.Trace;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A prediction with all its verdicts worked out, for a page that has no trace to ask.
 *
 * @param howToAnswer such as "a number"
 * @param choices the guesses to offer; empty if the guess is typed
 * @param parts the names to put in order, if that is the question
 */
public record Quiz(
    String text, String howToAnswer, List<String> choices, List<String> parts, Key key) {
  /**
   * What the page judges a guess by.
   *
   * @param noGuess leaves nothing of a text that asks for the answer
   * @param reading leaves what the learner said, or nothing if it cannot be read
   * @param matching turns what they said into {@code truth}, if it is right
   * @param right the verdict on a right guess
   * @param wrongChoices the verdict on each wrong choice
   * @param wrong the verdict on any other guess, which goes in place of the first {@code {}}
   * @param shown what is said when no guess is made
   * @param unreadable what is said before the question is asked again
   */
  public record Key(
      Rewriting noGuess,
      Rewriting reading,
      Rewriting matching,
      String truth,
      String right,
      Map<String, String> wrongChoices,
      String wrong,
      String shown,
      String unreadable) {}

  public static Quiz of(Question question, List<String> routes, Trace trace) {
    String truth = question.truth(trace);
    List<String> choices =
        switch (question.kind()) {
          case "runs", "header" -> List.of("yes", "no");
          case "route" ->
              Stream.concat(routes.stream(), Stream.of(truth, "none")).distinct().toList();
          default -> List.of();
        };
    Map<String, String> wrongChoices = new LinkedHashMap<>();
    choices.stream()
        .filter(guess -> !guess.equals(truth))
        .forEach(
            guess -> wrongChoices.put(guess, String.join("\n", question.rebuke(guess, trace))));
    List<String> parts = question.kind().equals("order") ? question.options() : List.of();
    String how =
        parts.isEmpty()
            ? requireNonNull(Question.HOW_TO_ANSWER.get(question.kind()))
            : "the names in order";
    return new Quiz(
        question.text(),
        parts.isEmpty() ? how : "press " + how,
        choices,
        parts,
        new Key(
            Answers.NO_GUESS,
            question.reading(choices),
            question.matching(truth),
            truth,
            question.verdict(truth, trace).get(0),
            wrongChoices,
            String.join("\n", question.rebuke("{}", trace)),
            question.verdict(null, trace).get(0),
            "That is not a clear answer. Give " + how + "."));
  }
}
