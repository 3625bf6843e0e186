package dev.reqtrace.tracer.internal.quiz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.testing.Cli;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Right answers pass, however they are put, and wrong ones do not. */
class GuessTest {
  @TempDir Path folder;

  private String guess(String prediction, String request, String typed) {
    Cli cli = new Cli(folder);
    cli.write(
        "q.md", "# Q\n\n```reqtrace\npredict " + prediction + " Well?\n" + request + "\n```\n");
    return cli.pipe((typed + "\n").getBytes(UTF_8), "learn", "q.md").words();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      order openDb,home,closeDb | GET /       | opendb -> home -> closedb
      order openDb,home,closeDb | GET /       | 321
      order openDb,home,closeDb | GET /       | 3-2-1
      order openDb,home,closeDb | GET /       | (3), (2), (1).
      order openDb,home,closeDb | GET /       | first open, then home and then close
      runs closeDb              | GET /admin/ | yeah
      runs closeDb              | GET /admin/ | Yes, it is not skipped
      runs closeDb              | GET /admin/ | it does
      runs audit                | GET /admin/ | it doesn't
      runs audit                | GET /admin/ | Nope!
      route                     | GET /       | the home handler
      route                     | GET /       | HOME()
      route                     | GET /login  | loginPage
      route                     | GET /nope   | no route
      status                    | GET /nope   | I think a 404.
      status                    | GET /nope   | not found
      count openDb              | GET /       | just once
      header Cache-Control      | GET /       | Y
      """)
  void aRightAnswerIsRightHoweverItIsPut(String prediction, String request, String typed) {
    assertThat(guess(prediction, request, typed)).contains("✓ Right", "Your score: 1 of 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      runs audit                | GET /admin/ | yes       | requireLogin (Tour.java:35) answered 302 first
      status                    | GET /nope   | 200       | no rule fits
      route                     | GET /admin/ | dashboard | its pattern won, but
      header Cache-Control      | GET /       | no        | noStore set Cache-Control
      order openDb,home,closeDb | GET /       | 123       | closeDb: Your clean-up for the end
      """)
  void aWrongAnswerGetsItsReasonFromTheTrace(
      String prediction, String request, String typed, String reason) {
    assertThat(guess(prediction, request, typed))
        .containsSubsequence("✗ You said", reason, "Your score: 0 of 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"banana", "help", "404 or 500"})
  void whatCannotBeReadIsAskedAgain(String typed) {
    assertThat(guess("status", "GET /", typed + "\n200"))
        .containsSubsequence("Give a number", "✓ Right")
        .doesNotContain("✗ You");
  }

  @Test
  void whatBeginnersTypeIsRightWrongOrAskedAgainAsListed() {
    assertThat(Guesses.all()).hasSizeGreaterThan(500);
    assertThat(
            Guesses.all().stream()
                .filter(guess -> guess.judged() != guess.mark())
                .map(
                    guess ->
                        "\n%s: %s got %s".formatted(guess.truth(), guess.typed(), guess.judged())))
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "status",
        "runs home",
        "header Location",
        "count home",
        "route",
        "order home,closed"
      })
  void noCommandIsTakenForAnAnswer(String prediction) {
    Question question = Question.parse(prediction + " Why is it set: 200 (it works) or 404?");
    List<String> commands =
        Pattern.compile("(?m)(?:^  [A-Z]\\w+(?: if)? +|^ {11}|, )([a-z]+)(?=,|$)")
            .matcher(new Cli(folder).passing("help").out())
            .results()
            .map(found -> found.group(1))
            .toList();
    assertThat(commands)
        .contains("why", "explain", "source", "disable", "set")
        .hasSizeGreaterThan(30);
    List<String> lines = new ArrayList<>(List.of("GET /404", "POST /home -d runs=1", "curl /home"));
    for (String command : commands) {
      Stream.of("", " home", " 404", " 1", " not home", " g.ok true", " runs home", " not found")
          .forEach(rest -> lines.add(command + rest));
    }
    assertThat(lines)
        .filteredOn(line -> question.read(line, List.of("home", "post")) != null)
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"status", "runs home", "count home", "route", "order home,closed", "body"})
  void aVeryLongGuessIsNotRight(String prediction) {
    assertThat(
            guess(prediction.replace("closed", "closeDb"), "GET /", "it is not the ".repeat(5000)))
        .doesNotContain("✓ Right")
        .contains("Finished");
  }

  @Test
  void quitLeavesBeforeTheAnswerIsShown() {
    assertThat(guess("status", "GET /", "quit")).doesNotContain("200", "Finished");
  }

  @Test
  void aMissedQuestionIsOfferedAgainAndTheFirstScoreIsKept() {
    assertThat(guess("status", "GET /nope", "200\nyes please\nnot found"))
        .containsSubsequence(
            "Your score: 0 of 1", "1 missed question", "About GET /nope", "✓ Right: 404");
    assertThat(folder.resolve("state/reqtrace/progress.json")).content().contains("0 of 1");
  }

  @Test
  void theScoreCountsOnlyGuessesAndIsListedWithTheLesson() {
    Cli cli = new Cli(folder);
    cli.pipe(
        ("it says hello" + "\n".repeat(40)).getBytes(UTF_8),
        "learn",
        "0",
        "--python",
        "no-such-python");
    assertThat(cli.run("tutorials").words()).contains("✓ 00-first One request (1 of 1)");
  }
}
