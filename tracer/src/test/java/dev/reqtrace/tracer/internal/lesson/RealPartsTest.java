package dev.reqtrace.tracer.internal.lesson;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.internal.load.Twins;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Jar;
import dev.reqtrace.tracer.testing.Pythons;
import dev.reqtrace.tracer.testing.Sweep;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The lessons' Python parts, with and without what they need. */
@Timeout(300)
class RealPartsTest {
  private static final String NO_PYTHON = "no-such-python";

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void setUp() {
    cli = new Cli(folder);
  }

  @Test
  @Sweep.OnlyIfFull
  void everyLessonRunsOnTheRealFrameworks() {
    Pythons.flask3();
    Pythons.webpy();
    Jar.tool("redis-server");
    Cli.Result result = cli.run("replay", "--all", "--real");
    assertThat(result.err()).isEmpty();
    assertThat(result.out()).endsWith("25 of 25 lessons passed\n").doesNotContain("skipped");
  }

  @Test
  void andOnTheOldestFlask() {
    String python = Pythons.flask2();
    for (String id : CourseTest.lessons().stream().filter(Sweep::runsPythonOf).toList()) {
      String twin =
          CourseTest.loaded(id).stream()
              .filter(name -> name.endsWith("-py"))
              .findFirst()
              .orElseThrow();
      if (Twins.source(twin).contains("from flask")) {
        assertThat(cli.run("replay", id, "--real", "--python", python).err()).as(id).isEmpty();
      }
    }
  }

  @Test
  void withoutPythonTheAppIsStillShownAndOnlyRealFails() {
    Cli.Result plain = cli.run("replay", "7", "--python", NO_PYTHON);
    assertThat(plain.status()).isZero();
    assertThat(plain.words())
        .contains("def check_key()", "This part cannot run here", "1 part skipped")
        .doesNotContain("which order on the real Flask");
    Cli.Result real = cli.run("replay", "7", "--real", "--python", NO_PYTHON);
    assertThat(real.status()).isEqualTo(1);
    assertThat(real.err()).containsPattern("07-hooks.md:\\d+: cannot run " + NO_PYTHON);
  }

  private Cli.Result replayOwn(String app, String python) {
    cli.write("app.py", app);
    cli.write(
        "mine.md",
        "# Mine\n\n```reqtrace\nload app.py\nGET /\nexpect status 418\n```\n\n```reqtrace\nexpect status 418\nload first\nGET /\nexpect body Hello\n```\n");
    return cli.run("replay", "mine.md", "--python", python);
  }

  @Test
  void aTeachersPartIsPassedOverUpToTheNextLoad() {
    assertThat(replayOwn("import flask\n", NO_PYTHON).words())
        .contains("1 expectation held; 1 part skipped");
    assertThat(replayOwn("import flask_absent\n", Pythons.flask3()).words())
        .contains("flask_absent is not installed", "1 expectation held");
  }

  @ParameterizedTest
  @ValueSource(strings = {"def (\n", "import my_misspelt_module\n", "import os; os._exit(3)\n"})
  void aBrokenAppIsNeverPassedOver(String app) {
    Cli.Result result = replayOwn(app, Pythons.flask3());
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("mine.md:4: ");
  }

  @Test
  void aTwinCanBeCopiedByEitherName() {
    cli.run("new", "a.py", "--from", "sub-apps");
    cli.run("new", "b.py", "--from", "sub-apps-py");
    assertThat(folder.resolve("a.py"))
        .hasSameTextualContentAs(folder.resolve("b.py"))
        .content()
        .contains("web.application");
    assertThat(cli.run("new", "A.java", "--from", "hooks-py").err()).contains("needs a .py file");
    assertThat(cli.run("new", "c.py", "--from", "fix-load-hook").err())
        .contains("needs a .java file");
  }
}
