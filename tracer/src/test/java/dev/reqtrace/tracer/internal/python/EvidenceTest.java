package dev.reqtrace.tracer.internal.python;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Pythons;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What happened inside a real app's own functions. */
@Timeout(120)
class EvidenceTest {
  @TempDir Path folder;

  private String shown(String... lines) {
    return Pythons.script(folder, Pythons.flask3(), "evidence.py", lines).words();
  }

  @Test
  void aFunctionOrALineThatDidNotRunLeadsBackToTheCondition() {
    String because =
        "`amount > limit` at evidence.py:47 was true: `amount` was 7 and `limit` was 5.";
    assertThat(shown("POST /order -d amount=7", "why ship", "why evidence.py:49", "why forgotten"))
        .containsSubsequence(
            "ship (evidence.py:29) was not called: order returned at evidence.py:48",
            because,
            "evidence.py:49 did not run",
            because,
            "forgotten (evidence.py:33) was not called",
            "no other function of the app names it");
  }

  @Test
  void aQuestionInPlainWordsGetsWhatWasUnusual() {
    assertThat(
            shown(
                "GET /price/1",
                "why",
                "POST /login -d password=rose-1234",
                "why can I not log in?",
                "GET /count?n=ten",
                "why is it 0?",
                "GET /leave",
                "why am I still here?"))
        .containsSubsequence(
            "The text \"1\" is not equal to the number 1",
            "`check_password_hash(HASH, password)` at evidence.py:74 was false",
            "count caught ValueError: invalid literal for int() with base 10: 'ten' at evidence.py:83",
            "`redirect(\"/sorry\")` made a response, but the line does not return it")
        .doesNotContain("unknown name");
  }

  @Test
  void whenNothingStandsOutItSaysSoAndShowsHowTheAnswerCameAbout() {
    assertThat(shown("POST /enter -d age=12 -L", "why did I land here?", "GET /sum/3", "why"))
        .containsSubsequence(
            "In POST /enter, which led here",
            "is_allowed ended at evidence.py:39 with `return False`",
            "`age < 18` at evidence.py:38 was true: `age` was 12",
            "Nothing unusual was found",
            "This is how add_up (evidence.py:95) ran:",
            "true 1 of 3 times");
  }

  @Test
  void linesFindsAFunctionInTheRequestThatRedirectedHere() {
    assertThat(shown("POST /enter -d age=12 -L", "lines is_allowed"))
        .containsSubsequence(
            "In POST /enter, which led here: is_allowed (evidence.py:", "if age < 18: # true");
    assertThat(shown("POST /enter -d age=12 -L", "GET /sum/3", "lines is_allowed"))
        .contains("was not called")
        .doesNotContain("which led here");
  }

  @Test
  void aSavedTraceHasTheLinesButNotTheSecrets() throws IOException {
    shown("POST /login -d password=rose-1234", "export saved.json");
    assertThat(Files.readString(folder.resolve("saved.json")))
        .contains("check_password_hash")
        .doesNotContain("rose-1234", "pbkdf2:sha256:1$");
    Files.delete(folder.resolve("evidence.py"));
    assertThat(new Cli(folder).script("open saved.json", "lines login", "why").words())
        .containsSubsequence(
            "if check_password_hash(HASH, password): # false",
            "⊘ 75",
            "⊘ 76",
            "at evidence.py:74 was false");
  }

  @Test
  void whatASecretIsMadeFromIsMaskedToo() throws IOException {
    shown("GET /token", "export saved.json");
    assertThat(Files.readString(folder.resolve("saved.json")))
        .contains("api_token")
        .doesNotContain("79792266297612001");
  }

  @Test
  void anErrorInsideALibraryLeadsBackToWhatItWasGiven() {
    assertThat(shown("GET /cookie", "why does setting a cookie give a 500?"))
        .containsSubsequence(
            "began in werkzeug's set_cookie", "`self.headers = {", "`response.headers` was set to")
        .doesNotContain("No cookie came");
  }

  @Test
  void aFlashThatAStreamShowsIsNotCalledUnseen() {
    assertThat(shown("GET /stream?flash -L", "why does the message stay?"))
        .contains("The session changed while the body was streamed")
        .doesNotContain("shows no flashed message");
  }

  @Test
  void whatAUrlMeansIsToldWhenItFails() {
    assertThat(shown("GET /price/a%2Fb", "why", "GET /price/1?to=a+b", "why"))
        .containsSubsequence("%2F becomes a slash", "A + in a query means a space");
  }

  @Test
  void aFormFieldIsNotOptionalIfAnotherCameThatNothingReads() {
    assertThat(shown("POST /post -d title=a -d content=b", "why"))
        .contains("asked for `body`; the form has `title`, `content`")
        .doesNotContain("Nothing unusual was found");
    assertThat(shown("POST /post -d title=a -d csrf_token=b -d submit=Go", "why"))
        .contains("Nothing unusual was found");
  }

  @Test
  void aFieldThatMayBeOptionalIsUnusualOnlyIfOneLikeItCame() {
    assertThat(shown("GET /optional?page=2", "why")).contains("Nothing unusual was found");
    assertThat(shown("GET /optional?sorts=up", "why")).doesNotContain("Nothing unusual was found");
  }

  @Test
  void goingBackHidesAVariableThatWasSetLater() {
    assertThat(shown("break later", "GET /later", "step", "step", "back", "locals", "continue"))
        .contains("In later", "before 1")
        .doesNotContain("after 2");
  }

  @Test
  void aStopHasTheValuesSoFar() {
    assertThat(shown("break ship", "POST /order -d amount=2", "locals", "lines", "continue"))
        .containsSubsequence(
            "In order (evidence.py:43)",
            "amount 2 limit 5",
            "# false: amount = 2, limit = 5",
            "ship(amount) has not returned yet");
  }

  @Test
  void aLoopKeepsItsFirstAndLastTurnAndCountsTheRest() throws IOException {
    assertThat(
            shown("GET /sum/4", "export few.json", "GET /sum/50000", "export many.json", "lines"))
        .contains("i = 49999 (50000 times; at first 0)", "true 25000 of 50000 times");
    assertThat(Files.size(folder.resolve("many.json")))
        .isLessThan(Files.size(folder.resolve("few.json")) + 500);
  }

  /** The list is what Python itself asks of the object. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void recordingRunsNoneOfTheAppsCodeAndAddsNoName(int flask) {
    Cli.Result result =
        Pythons.script(folder, Pythons.flask(flask), "evidence.py", "GET /watched", "response");
    assertThat(result.out().replaceAll("\\s", ""))
        .contains(
            "{\"asked\":[\"bool\",\"size\",\"bool\",\"size\",\"bool\",\"bool\"],\"chosen\":2,\"names\":[\"chosen\",\"thing\"]}");
  }

  @Test
  void aJavaAppAnswersASentenceToo() {
    assertThat(
            new Cli(folder)
                .script("GET /nowhere", "why is my page missing?", "GET /", "why is it so?")
                .words())
        .containsSubsequence("The status is 404", "Nothing unusual was found")
        .doesNotContain("unknown name");
  }
}
