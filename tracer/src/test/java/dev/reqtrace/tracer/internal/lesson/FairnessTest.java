package dev.reqtrace.tracer.internal.lesson;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.load.Bundled;
import dev.reqtrace.tracer.testing.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Exercises come at the right time, and wrong fixes do not pass. */
class FairnessTest {
  @TempDir Path folder;

  @Test
  void eachVisitorHasAJar() {
    new Cli(folder)
        .passing(
            "visitor ann",
            "POST /login -d user=ann",
            "visitor bob",
            "GET /",
            "expect body stranger",
            "visitor ann",
            "GET /",
            "expect body Hello, ann",
            "load tour",
            "visitor ann",
            "GET /",
            "expect body stranger");
  }

  @Test
  void eachExerciseComesRightAfterTheLastLessonThatItsHintsName() {
    int latest = -1;
    for (String id : Course.ids()) {
      if (!Course.isExercise(id)) {
        latest = Integer.parseInt(id.substring(0, 2));
      } else if (!Course.isBuildStep(id)) {
        int needed =
            Pattern.compile("lessons? (?:\\d+ and )?(\\d+)")
                .matcher(Disk.resource("dev/reqtrace/tutorials/course/" + id + ".md"))
                .results()
                .mapToInt(found -> Integer.parseInt(found.group(1)))
                .max()
                .orElseThrow();
        assertThat(latest).as(id).isEqualTo(needed);
      }
    }
  }

  /**
   * Each line is an exercise, then pairs of a text in its app and what a learner might put there.
   */
  static List<String> wrongFixes() {
    return Disk.resource("course/wrong-fixes.txt").lines().toList();
  }

  @ParameterizedTest
  @MethodSource("wrongFixes")
  void aPlausibleWrongFixFails(String line) {
    String[] parts = line.split(" § ", -1);
    Bundled app = Bundled.named(parts[0]);
    String source = app.sourceAs(app.simpleName());
    for (int i = 1; i < parts.length; i += 2) {
      assertThat(source).contains(parts[i]);
      source = source.replace(parts[i], parts[i + 1]);
    }
    Cli cli = new Cli(folder);
    cli.write("reqtrace-exercises/" + app.simpleName() + ".java", source);
    assertThat(cli.run("learn", parts[0]).words()).containsPattern("✗ Not yet.*: expected");
  }

  @Test
  void everyExerciseHasTwoWrongFixes() {
    assertThat(CourseTest.exercises())
        .allSatisfy(
            id ->
                assertThat(wrongFixes().stream().filter(line -> line.startsWith(id + " ")))
                    .hasSizeGreaterThan(1));
  }
}
