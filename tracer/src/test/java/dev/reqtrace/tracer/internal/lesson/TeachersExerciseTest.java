package dev.reqtrace.tracer.internal.lesson;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Pythons;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a teacher writes: a first lesson, and exercises with an app beside them. */
@Timeout(120)
class TeachersExerciseTest {
  private static final String JAVA = Cli.shop("app.get(\"/\", \"home\", ctx -> \"Helo\");");
  private static final String PYTHON =
      """
      from flask import Flask, render_template
      from words import GREETING
      app = Flask(__name__)
      app.secret_key = "tiger-lily-4711"
      @app.get("/")
      def home():
          return render_template("home.html", greeting=GREETING)
      """;

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void setUp() {
    cli = new Cli(folder);
  }

  private void writeExercise(String load) {
    cli.write(
        "class/fix-shop.md",
        """
        # A typo

        The greeting is wrong.

        ## Hint

        Look at the answer:

        ```reqtrace
        GET /
        ```

        ## Check

        ```reqtrace
        %s
        GET /
        expect body Hello
        ```

        ## Solution

        Add an l.
        """
            .formatted(load));
  }

  private String learn(String typed) {
    return cli.pipe(typed.getBytes(UTF_8), "learn", "class/fix-shop.md").words();
  }

  @ParameterizedTest
  @CsvSource({"Shop.java, load Shop.java", "Shop.java, ''", "FixShop.java, ''"})
  void theLearnerFixesACopyOfAJavaApp(String name, String load) {
    String source = JAVA.replace("Shop", name.replace(".java", ""));
    Path original = cli.write("class/" + name, source);
    writeExercise(load);
    assertThat(learn("hint\nsolution\n"))
        .containsSubsequence(
            "greeting is wrong", "Not yet. GET /: expected", "Hint", "\"Helo\"", "Add an l.");
    cli.write("reqtrace-exercises/fix-shop/" + name, source.replace("Helo", "Hello"));
    assertThat(learn("")).contains("✓ Solved").doesNotContain("Add an l.");
    assertThat(original).hasContent(source);
  }

  @Test
  void aPythonAppIsCopiedWithItsFilesAndItsPageKeepsItsSecret() throws IOException {
    String python = Pythons.flask3();
    cli.write("class/app.py", PYTHON);
    cli.write("class/words.py", "GREETING = 'Helo'\n");
    cli.write("class/templates/home.html", "<p>{{ greeting }}</p>");
    writeExercise("");
    String[] learn = {"learn", "class/fix-shop.md", "--python", python};
    assertThat(cli.run(learn).words()).contains("Not yet. GET /: expected", "<p>Helo");
    cli.write("reqtrace-exercises/fix-shop/words.py", "GREETING = 'Hello'\n");
    assertThat(cli.run(learn).words()).contains("✓ Solved");

    assertThat(cli.run("course", "-o", "site", "class", "--python", python).status()).isZero();
    assertThat(Files.readString(folder.resolve("site/fix-shop.html")))
        .containsSubsequence(
            "language-python",
            "def home",
            "home.html</summary>",
            "expected body Hello",
            "<summary>Hint")
        .doesNotContain("tiger-lily", folder.toString());
  }

  private void writeHint(String block) {
    cli.write("class/Shop.java", JAVA);
    writeExercise("");
    cli.write(
        "class/fix-shop.md",
        Disk.readText(folder.resolve("class/fix-shop.md")).replaceFirst("reqtrace\nGET /", block));
  }

  @Test
  void aLoadInAHintMeansTheLearnersCopy() {
    writeHint("reqtrace\nload Shop.java\nGET /");
    cli.write("reqtrace-exercises/fix-shop/Shop.java", JAVA.replace("Helo", "Mine"));
    assertThat(learn("hint\n")).containsSubsequence("> load Shop.java", "Loaded", "\"Mine\"");
  }

  @Test
  void aSuggestionIsShownInTheTerminalAndRunsOnTheTeachersAppOnTheSite() {
    writeHint("your-turn\nGET /?look\nexpect body Helo");
    assertThat(learn("hint\n")).contains("GET /?look").doesNotContain("expect body Helo");
    assertThat(cli.run("course", "-o", "site", "class").status()).isZero();
  }

  @Test
  void theNoticeBeforeASiteIsBuiltNamesTheAppThatIsFoundBesideAnExercise() {
    cli.write("class/Shop.java", JAVA);
    writeExercise("");
    cli.write("class/week1.md", "```reqtrace\nGET /\n```\n\n```your-turn\nload first\n```\n");
    assertThat(cli.run("course", "-o", "site", "class").err())
        .contains("include Shop.java, first.");
  }

  @Test
  void eachCheckStartsWithTheTeachersDatabase() {
    cli.write(
        "class/app.py",
        """
        import flask, sqlite3
        app = flask.Flask(__name__)
        @app.get("/")
        def home():
            with sqlite3.connect("visits.db") as db:
                db.execute("create table if not exists visit(n)")
                db.execute("insert into visit values (1)")
                return "Hello" if len(db.execute("select * from visit").fetchall()) > 1 else "New"
        """);
    writeExercise("");
    byte[] typed = "GET /\ncheck\ncheck\nwhy\n".getBytes(UTF_8);
    assertThat(cli.pipe(typed, "learn", "class/fix-shop.md", "--python", Pythons.flask3()).words())
        .contains("Not yet.")
        .doesNotContain("Solved", "no trace yet");
    assertThat(folder.resolve("class/visits.db")).doesNotExist();
  }

  @Test
  void aSiteHasTheExercisesOfSubfolders() {
    cli.write("class/Shop.java", JAVA);
    writeExercise("");
    cli.write("notes/todo.md", "# Not a lesson");
    assertThat(cli.run("course", "-o", "site", ".").out()).contains("Wrote 1 page");
  }

  @Test
  void withoutAnAppBesideItTheSameHeadingsAreALesson() {
    writeExercise("load first");
    assertThat(learn("\n".repeat(9))).contains("Finished: A typo");
  }

  @Test
  void aCheckThatPassesAlreadyIsPointedOutToTheTeacher() {
    cli.write("class/Shop.java", JAVA.replace("Helo", "Hello"));
    writeExercise("");
    Cli.Result result = cli.run("course", "-o", "site", "class");
    assertThat(result.status()).isZero();
    assertThat(result.err()).contains("the check passes already");
  }

  @Test
  void theStarterLessonReplaysAndIsNeverWrittenTwice() {
    assertThat(cli.run("new", "mine.md").out()).contains("reqtrace learn mine.md");
    assertThat(cli.run("replay", "mine.md").words()).contains("3 expectations held");
    assertThat(cli.run("new", "mine.md").err()).contains("already exists");
  }
}
