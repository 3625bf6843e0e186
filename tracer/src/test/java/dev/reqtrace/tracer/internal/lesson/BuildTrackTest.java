package dev.reqtrace.tracer.internal.lesson;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Sweep;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The exercises in which the learner writes a framework. */
@Timeout(180)
class BuildTrackTest {
  private static final String FILE = "reqtrace-exercises/Framework.java";

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void setUp() {
    cli = new Cli(folder);
  }

  static List<String> steps() {
    return Course.ids().stream().filter(Course::isBuildStep).toList();
  }

  static List<String> someSteps() {
    return Sweep.oneIn(3, steps());
  }

  static List<String> someWrongSolutions() {
    return Sweep.oneIn(6, wrongSolutions());
  }

  private String solution(String id) {
    return Exercise.of(Course.find(id, folder)).solved(OwnFramework.before(id));
  }

  private Cli.Result learn(String id, String... typed) {
    return cli.pipe((String.join("\n", typed) + "\n").getBytes(UTF_8), "learn", id);
  }

  @ParameterizedTest
  @MethodSource("someSteps")
  void aStepFailsAtFirstAndPassesWithItsSolution(String id) {
    assertThat(learn(id, "hint", "app", "solution").words())
        .containsSubsequence("Check", "Hint 1", "new Framework()", "Solution")
        .doesNotContain("Solved", "Framework.java:", "The earlier step");
    cli.write(FILE, solution(id));
    Cli.Result solved = learn(id, "", "");
    assertThat(solved.words())
        .containsSubsequence("✓ Solved", "In our framework", "> source")
        .contains("Flask", "web.py")
        .doesNotContain(id + ".md:");
    assertThat(solved.out().lines().filter(line -> !line.contains(FILE)))
        .allMatch(line -> Text.width(line) <= 80);
  }

  @Test
  void theTextAfterAStepLeavesTheLearnersTracesAndServerAsTheyAre() {
    cli.write(FILE, solution("build-gateway"));
    assertThat(learn("build-gateway", "GET /mine", "serve 0", "", "history", "serve stop").words())
        .containsSubsequence("> source", "history 1 GET /mine", "Stopped serving.");
  }

  /** Each line is a step, the words that it must get, then pairs of our text and the learner's. */
  static List<String> wrongSolutions() {
    return Disk.resource("course/wrong-frameworks.txt").lines().toList();
  }

  @ParameterizedTest
  @MethodSource("someWrongSolutions")
  void aTypicalWrongSolutionIsRefusedWithItsReason(String line) {
    String[] parts = line.split(" § ", -1);
    String source = solution(parts[0]);
    for (int i = 2; i < parts.length; i += 2) {
      assertThat(source).contains(parts[i]);
      source = source.replace(parts[i], parts[i + 1]);
    }
    cli.write(FILE, source);
    Failure failure = new OwnFramework(parts[0], folder.resolve(Work.FOLDER)).check();
    assertThat(failure).isNotNull();
    assertThat(failure.words()).contains(parts[1]);
  }

  @Test
  void everyStepHasTwoWrongSolutions() {
    assertThat(steps())
        .hasSize(10)
        .allSatisfy(
            id ->
                assertThat(wrongSolutions().stream().filter(line -> line.startsWith(id + " ")))
                    .hasSizeGreaterThan(1));
  }

  @Test
  void aFrameworkOfAnotherDesignPassesEveryStep() {
    cli.write(FILE, Disk.resource("course/AnotherFramework.java.txt"));
    assertThat(learn("build-session").out()).contains("✓ Solved");
  }

  @Test
  void aFailureShowsBothTreesAtTheirFirstDifference() {
    cli.write(FILE, solution("build-hooks").replace("if (early != null)", "if (false)"));
    assertThat(learn("build-hooks").out())
        .containsPattern("Your framework +The mini framework\n  match +match\n")
        .containsPattern("\n▶ last +make_response\n");
  }

  @Test
  void aMistakeInTheFileIsShownAtItsLineAndNoOtherAppTakesItsPlace() {
    cli.write(FILE, OwnFramework.before("build-gateway").replace("501,", "501"));
    assertThat(learn("build-gateway", "GET /hello", "source Tracing").words())
        .containsPattern("Framework.java:\\d+: .*Framework.java:\\d+: .*T call\\(String name")
        .doesNotContain("404");
  }

  @Test
  void catchingUpLeavesTheLearnersFileAsItIs() throws IOException {
    String mine = OwnFramework.before("build-gateway") + "// mine\n";
    Path file = cli.write(FILE, mine);
    assertThat(learn("build-hooks", "catchup", "catchup").words())
        .containsSubsequence("earlier step build-gateway", "catch-up-1", "catch-up-2");
    assertThat(file).hasContent(mine);
    Path newest = folder.resolve("reqtrace-exercises/catch-up-2/Framework.java");
    assertThat(newest).hasContent(solution("build-make-response"));
    Files.writeString(newest, solution("build-hooks"));
    assertThat(learn("build-hooks").out()).contains("✓ Solved");
  }

  @Test
  void theTreeTheStepperAndTheExportsWorkOnTheLearnersFramework() {
    cli.write("Framework.java", solution("build-session"));
    assertThat(
            cli.passing(
                    "load Framework.java",
                    "GET /",
                    "expect calls home",
                    "break home",
                    "GET /",
                    "source",
                    "return Other",
                    "continue",
                    "expect body Other",
                    "unbreak",
                    "debug GET /",
                    "step 3",
                    "abort",
                    "expect ran teardown",
                    "export t.html",
                    "export t.json",
                    "open t.json")
                .words())
        .containsSubsequence(
            "cleanup", "load", "processors", "match", "delegate", "make_response", "teardown")
        .contains("Tracing.call(route.name()");
    assertThat(cli.script("load Framework.java", "routes", "disable home").err())
        .containsSubsequence("your own framework", "your own framework");
  }

  @Test
  void anErrorThatLeavesTheFrameworkIsShownWithItsLine() {
    cli.write(
        FILE,
        OwnFramework.before("build-gateway")
            .replace("return Response.of(501,", "return Response.of(Integer.parseInt(\"x\"),"));
    assertThat(learn("build-gateway").words())
        .containsPattern("Framework.java:\\d+ threw NumberFormatException");
  }

  @Test
  void theOldNamesOfLessonsStillMeanTheLessons() {
    assertThat(Course.find("hooks", folder).id()).isEqualTo("07-hooks");
    assertThat(Course.find("session", folder).id()).isEqualTo("build-session");
  }

  @Test
  void sourceListsAClassOfTheFrameworkWithoutItsInsides() {
    assertThat(
            cli.passing("source Ctx", "source Lifecycle.match", "source Handler", "source Request")
                .words())
        .contains(
            "String query(String name)",
            "Values g()",
            "private Match match(",
            "handle(Ctx",
            "Map<String, List<String>> formFields()")
        .doesNotContain("{@", "@Nullable Object arg");
    assertThat(cli.script("source Ctx.nothing").err()).contains("no method nothing");
  }
}
