package dev.reqtrace.tracer.internal.quiz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.testing.Cli;
import java.nio.file.Path;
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
  void quitLeavesBeforeTheAnswerIsShown() {
    assertThat(guess("status", "GET /", "quit")).doesNotContain("200", "Finished");
  }

  @Test
  void aMissedQuestionIsOfferedAgainAndTheFirstScoreIsKept() {
    Cli cli = new Cli(folder);
    assertThat(
            cli.pipe(
                    "Hello\n\n200\n\nno\n\nyes\n404\n".getBytes(UTF_8),
                    "learn",
                    "0",
                    "--python",
                    "no-such-python")
                .words())
        .containsSubsequence(
            "Your score: 2 of 3", "1 missed question", "About GET /bye", "✓ Right: 404");
    assertThat(cli.run("tutorials").words()).contains("✓ 00-first One request (2 of 3)");
  }
}
