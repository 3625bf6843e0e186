package dev.reqtrace.tracer.internal.lesson;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.internal.commands.Prompter;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.load.Bundled;
import dev.reqtrace.tracer.internal.load.Twins;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Sweep;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

@Timeout(120)
class CourseTest {
  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void setUp() {
    cli = new Cli(folder);
  }

  static List<String> lessons() {
    return Course.ids().stream()
        .filter(id -> id.matches("\\d.*") && !id.endsWith("recap"))
        .toList();
  }

  static List<String> exercises() {
    return Course.ids().stream().filter(id -> id.startsWith("fix-")).toList();
  }

  private Cli.Result learn(String answers, String... args) {
    return cli.pipe(
        answers.getBytes(UTF_8),
        Stream.concat(Stream.of("learn"), Stream.of(args)).toArray(String[]::new));
  }

  @Test
  void thereAreTwentyFourLessonsAndTwelveExercises() {
    assertThat(lessons()).hasSize(24);
    assertThat(exercises()).hasSize(12);
  }

  @ParameterizedTest
  @MethodSource("lessons")
  void aLessonReplaysWithinEightyColumnsAndAsksForPredictions(String id) {
    Cli.Result result =
        Sweep.runsPythonOf(id)
            ? cli.run("replay", id)
            : cli.run(Sweep.withPythonIfFull("replay", id));
    assertThat(result.err()).isEmpty();
    assertThat(result.out())
        .contains("Change it", "In Flask and web.py")
        .containsPattern("[1-9][0-9]* expectations held|parts? skipped");
    assertThat(result.out().lines())
        .filteredOn(line -> Text.width(line) > 80)
        .allMatch(line -> line.matches(" +session +\\S+"), "is a cookie, which is never broken");
    assertThat(found(id, "(?m)^predict (.*)$")).hasSizeGreaterThan(2);
  }

  @ParameterizedTest
  @MethodSource("lessons")
  void theCodeThatALessonQuotesIsInItsApps(String id) {
    for (String app : loaded(id)) {
      String twin = Twins.source(app);
      String source =
          (twin != null ? twin : Bundled.named(app).sourceAs(Bundled.named(app).simpleName()))
              .replaceAll("\\s", "");
      assertThat(
              found(id, "(?s)```" + (twin != null ? "python" : "java") + "\n(.*?)```").stream()
                  .flatMap(String::lines))
          .isNotEmpty()
          .allSatisfy(line -> assertThat(source).contains(line.replaceAll("\\s", "")));
    }
    assertThat(loaded(id)).anyMatch(app -> app.endsWith("-py"));
  }

  static List<String> loaded(String id) {
    return found(id, "(?m)^load (\\S+)$");
  }

  private static List<String> found(String id, String regex) {
    return Pattern.compile(regex)
        .matcher(Disk.resource("dev/reqtrace/tutorials/course/" + id + ".md"))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("exercises")
  void anExerciseFailsAsShippedAndPassesWithItsSolution(String id) {
    Bundled app = Bundled.named(id);
    String copy = "reqtrace-exercises/" + app.simpleName() + ".java";
    assertThat(learn("hint\nhint\nhint\nhint\nsolution\n", id).words())
        .containsSubsequence(
            "Not yet.", "expected", "Hint 1", "Hint 3", "no more hints", "Solution")
        .doesNotContain("Solved");
    cli.write(copy, Exercise.of(Course.find(id, folder)).solved(app.sourceAs(app.simpleName())));
    assertThat(learn("", id).out()).contains("✓ Solved");
    assertThat(cli.run("tutorials").words()).contains("✓ " + id);
  }

  @Test
  void theWholeCourseCanBeTakenWithEnterAndSkipAlone() {
    assertThat(learn("\nskip\n".repeat(400), Sweep.withPythonIfFull()).out())
        .contains(
            "Finished: Sessions in Redis",
            "Build 10",
            "Finished: What you know",
            "Not yet.",
            "That is the end of the course.")
        .doesNotContain("went differently");
  }

  @ParameterizedTest
  @MethodSource("lessons")
  void nothingScrollsOffA24RowScreenUnread(String id) {
    AtomicInteger unread = new AtomicInteger();
    Out screen =
        new Out(
            () -> Style.PLAIN, lines -> assertThat(unread.addAndGet(lines.size())).isLessThan(24));
    Prompter reader =
        new Prompter() {
          @Override
          public String ask(String prompt) {
            unread.set(0);
            return "";
          }

          @Override
          public void more() {
            unread.set(0);
          }
        };
    assertThat(
            LessonPlayer.play(
                Course.find(id, folder),
                new Progress(folder, screen),
                new Pager(screen, reader),
                Sweep.pythonFor(id),
                interpreter -> {}))
        .isTrue();
  }

  @Test
  void guessesAreJudgedByTheTraceAndTheReplIsAtHand() {
    assertThat(learn("3 2 1\nwhy home\n\nno\n", "1").words())
        .containsSubsequence(
            "✓ Right: openDb home closeDb",
            "home (Tour.java:",
            "✗ You said no; the trace says yes");
  }

  @Test
  void learnResumesWhereTheLearnerStoppedWithTheirCookies() {
    learn("yes\n", "login");
    assertThat(cli.run("tutorials").words()).contains("▶ 12-login");
    assertThat(learn("no\n").out())
        .contains("Resuming", "GET /me → 200 OK")
        .doesNotContain("POST /login →");
    assertThat(learn("", "login", "--restart").out()).contains("POST /login →");
  }

  @Test
  void progressInTheFirstFormatOpensAndAnUnreadableFileIsLeftAlone() {
    cli.write(
        "state/reqtrace/progress.json",
        "{\"format\": \"reqtrace-progress/1\", \"current\": \"01-stages\", \"lessons\": {\"01-stages\": {\"part\": 0, \"done\": true}}}");
    assertThat(cli.run("tutorials").words()).contains("✓ 01-stages", "▶ 02-gateway");
    Path file = cli.write("state/reqtrace/progress.json", "{\"format\": \"reqtrace-progress/2\"}");
    assertThat(learn("\n\n").err()).contains("newer");
    assertThat(file).hasContent("{\"format\": \"reqtrace-progress/2\"}");
  }

  @Test
  void releasedProgressKeepsItsScoresAndItsPlace() {
    cli.write("state/reqtrace/progress.json", Disk.resource("course/progress-0.2.json"));
    assertThat(learn("").out()).contains("Logging in").doesNotContain("went differently");
    assertThat(cli.run("tutorials").words())
        .contains("✓ 01-stages The seven stages (2 of 2)", "▶ 12-login");
  }

  @Test
  void aTeachersLessonFindsItsFilesBesideItAndExportsItsTraces() {
    cli.write("class/app.json", "{\"dialect\": \"webpy\"}");
    cli.write(
        "class/mine.md",
        "# Mine\n\n1. Try:\n\n   ```reqtrace\n   load app.json\n   GET /\n   GET /b\n   expect status 404\n   ```\n");
    assertThat(cli.run("replay", "class/mine.md", "--export", "out", "--format", "html").status())
        .isZero();
    assertThat(folder.resolve("out").toFile().list())
        .containsExactlyInAnyOrder("mine-01.html", "mine-02.html");
    assertThat(learn("\n", "class/mine.md").out()).contains("Finished: Mine");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "status 201|but got status 200", "body Goodbye|but got body \"<h1>Hello",
            "calls home|but got calls timing openDb home noStore closeDb",
        "skipped home|but got home (Tour.java",
            "header Cache-Control no|but got header Cache-Control no-store",
            "not ran home|but got home"
      })
  void aWrongExpectationExitsOneWithFileLineWantedAndSeen(String claim, String seen) {
    cli.write("wrong.md", "# Wrong\n\n```reqtrace\nGET /\nexpect " + claim + "\n```\n");
    Cli.Result result = cli.run("replay", "wrong.md");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains("wrong.md:5: ", "expected " + claim, seen);
  }
}
