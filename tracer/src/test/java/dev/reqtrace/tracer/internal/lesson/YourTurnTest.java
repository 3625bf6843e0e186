package dev.reqtrace.tracer.internal.lesson;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.internal.commands.Interpreter;
import dev.reqtrace.tracer.internal.commands.Prompter;
import dev.reqtrace.tracer.internal.commands.ReplState;
import dev.reqtrace.tracer.internal.commands.ScriptPlayer;
import dev.reqtrace.tracer.internal.commands.Statements;
import dev.reqtrace.tracer.internal.quiz.Question;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Sweep;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.commonmark.node.Code;
import org.commonmark.node.Node;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a lesson suggests can be typed where it is read, and the lesson goes on as written. */
@Timeout(120)
class YourTurnTest {
  private static final String TURN = "[Your turn";
  private static final Style COLOURED = new Style(80, 24, true, false);

  @TempDir Path folder;

  /** All that a learner sees, with the prompts and what they typed. */
  private final List<String> screen = new ArrayList<>();

  private final List<String> refusals = new ArrayList<>();

  static List<String> lessons() {
    return Course.ids().stream().filter(id -> id.matches("\\d.*")).toList();
  }

  static List<String> someLessons() {
    return Sweep.oneIn(5, lessons());
  }

  /** A refused command, or a failed expect, is answered at once in red. So is a diff. */
  private void see(String line) {
    if (line.matches("\033\\[31m[^-].*")
        && screen.get(screen.size() - 1).matches("(\\[Your turn|debug>).*")) {
      refusals.add(line);
    }
    screen.add(bare(line));
  }

  private static String bare(String line) {
    return line.replaceAll("\033\\[[0-9;]*m", "");
  }

  private String play(String id, Function<String, String> learner) {
    Out out = new Out(() -> COLOURED, lines -> lines.forEach(this::see));
    Prompter prompter =
        prompt -> {
          String typed = learner.apply(prompt);
          screen.add(prompt + typed);
          return typed;
        };
    assertThat(
            LessonPlayer.play(
                Course.find(id, folder),
                new Progress(folder, out),
                new Pager(out, prompter),
                Sweep.pythonFor(id),
                interpreter -> {}))
        .isTrue();
    return String.join(" ", screen).replaceAll("\\s+", " ");
  }

  private static List<String> inlineCode(Node prose) {
    return Markdown.descendants(prose).stream()
        .filter(Code.class::isInstance)
        .map(Markdown::plain)
        .toList();
  }

  private boolean isCommand(String code) {
    try (ReplState repl = new ReplState(Out.silent(), Out.silent(), folder, ScriptPlayer.TIMEOUT)) {
      return new Interpreter(repl, Prompter.NOBODY).knows(Text.firstWord(code).word())
          && !code.matches("/.*|[A-Z]+"); // A path or a method alone is only being named.
    }
  }

  /**
   * For each turn, its block. A turn that needs an editor or a browser has no block, and its
   * paragraph holds the commands.
   */
  private Deque<Deque<String>> turns(String id) {
    Deque<Deque<String>> turns = new ArrayDeque<>();
    Node prose = null;
    for (Lesson.Part part : Course.find(id, folder).parts()) {
      if (part instanceof Lesson.MarkdownBlock block) {
        prose = block.node();
      } else if (part instanceof Lesson.YourTurn turn) {
        turns.add(
            new ArrayDeque<>(
                turn.statements().isEmpty()
                    ? inlineCode(prose).stream()
                        .filter(code -> isCommand(code) || code.startsWith("reqtrace "))
                        .toList()
                    : turn.statements().stream().map(Statements.Statement::text).toList()));
      }
    }
    return turns;
  }

  @ParameterizedTest
  @MethodSource("lessons")
  void everySuggestionWorksWhereItIsRead(String id) {
    Deque<Deque<String>> turns = turns(id);
    assertThat(turns).isNotEmpty();
    String seen =
        play(
            id,
            prompt -> {
              if (!prompt.startsWith(TURN) && !prompt.equals("debug> ")) {
                return "";
              }
              Deque<String> left = turns.element();
              if (!left.isEmpty() && left.element().startsWith("reqtrace ")) {
                List<String> words = Text.words(Text.firstWord(left.remove()).rest());
                assertThat(new Cli(folder).run(words.toArray(String[]::new)).status()).isZero();
              }
              if (left.isEmpty()) {
                assertThat(prompt).as("no request is left paused").startsWith(TURN);
                turns.remove();
                return "";
              }
              return left.remove();
            });
    assertThat(refusals).isEmpty();
    assertThat(seen).doesNotContain("went differently");
    boolean lacksItsApp = seen.matches(".*cannot run here.*Your turn.*");
    assertThat(turns.isEmpty() || lacksItsApp).as("a pause for each turn").isTrue();
  }

  @ParameterizedTest
  @MethodSource("lessons")
  void aLessonGoesAsWrittenWithNoSuggestionTyped(String id) {
    assertThat(play(id, prompt -> "")).doesNotContain("went differently", "expect ");
  }

  @ParameterizedTest
  @MethodSource("someLessons")
  void andWithOnlyTheFirstHalfOfEachTurn(String id) {
    Deque<Deque<String>> turns = turns(id);
    for (Deque<String> turn : turns) {
      turn.removeIf(line -> line.matches("(expect|reqtrace|load) .*"));
      IntStream.range(0, turn.size() / 2).forEach(i -> turn.removeLast());
    }
    String seen =
        play(
            id,
            prompt -> {
              if (prompt.startsWith(TURN) && turns.element().isEmpty()) {
                turns.remove();
                return "";
              }
              boolean isTheirs = prompt.startsWith(TURN) || prompt.equals("debug> ");
              return isTheirs && !turns.element().isEmpty() ? turns.element().remove() : "";
            });
    assertThat(seen).doesNotContain("went differently");
  }

  @ParameterizedTest
  @ValueSource(strings = {"11-threads", "12-login", "13-counter", "18-templates"})
  void andWithChangesAtEveryPauseAndQuestion(String id) {
    List<String> changes =
        List.of("GET /", "serve 0", "cookies clear", "visitor eve", "load first", "break load", "");
    Deque<String> left = new ArrayDeque<>();
    String seen =
        play(
            id,
            prompt -> {
              if (left.isEmpty()) {
                left.addAll(changes);
              }
              return prompt.equals("debug> ") ? "continue" : left.remove();
            });
    assertThat(seen).contains("The app was reset").doesNotContain("went differently");
  }

  @ParameterizedTest
  @MethodSource("lessons")
  void proseSuggestsNoCommandThatIsInNoBlock(String id) {
    List<Lesson.Part> parts = Course.find(id, folder).parts();
    for (int i = 0; i < parts.size(); i++) {
      if (!(parts.get(i) instanceof Lesson.MarkdownBlock block)) {
        continue;
      }
      String text = Markdown.plain(block.node());
      List<String> commands = inlineCode(block.node()).stream().filter(this::isCommand).toList();
      if (i + 1 == parts.size() || !(parts.get(i + 1) instanceof Lesson.YourTurn turn)) {
        assertThat(text).doesNotContain("Your turn");
        commands.forEach(
            code -> assertThat(text).doesNotContainIgnoringCase("try " + code, "type " + code));
      } else if (turn.statements().isEmpty()) {
        assertThat(text).matches("Your turn, (with an editor|in a browser): .*");
      } else {
        for (String code : commands) {
          assertThat(turn.suggestions()).as(text).anyMatch(line -> line.contains(code));
        }
      }
    }
  }

  @Test
  void aRefusedSuggestionWouldBeNoticed() {
    Deque<String> typed = new ArrayDeque<>(List.of("disable closed", "expect status 418", ""));
    play("00-first", prompt -> prompt.startsWith(TURN) ? typed.remove() : "");
    assertThat(refusals).hasSize(2);
  }

  @ParameterizedTest
  @MethodSource("lessons")
  void theNameOfAnOfferedStatusIsTakenAsItsNumber(String id) {
    for (Statements.Statement statement : Course.find(id, folder).commands()) {
      if (LessonRunner.begins(statement, "predict")) {
        Question question = Question.parse(Text.firstWord(statement.text()).rest());
        Pattern.compile("(\\d{3}) \\((.*?)\\)")
            .matcher(question.text())
            .results()
            .forEach(
                choice ->
                    assertThat(question.read(choice.group(2), List.of()))
                        .isEqualTo(choice.group(1)));
      }
    }
  }

  @Test
  void aShortCommandInProseIsNotSplitOverTwoLines() {
    Lesson lesson = Lesson.parse("a", "a.md", folder, "word ".repeat(14) + "`load Mine.java` here");
    assertThat(Markdown.lines(((Lesson.MarkdownBlock) lesson.parts().get(0)).node(), Style.PLAIN))
        .endsWith("`load Mine.java` here");
  }

  private String learn(String lesson, String... typed) {
    Cli cli = new Cli(folder);
    cli.write("mine.md", "# Mine\n\n" + lesson);
    return cli.pipe((String.join("\n", typed) + "\n").getBytes(UTF_8), "learn", "mine.md").words();
  }

  private static String block(String info, String... lines) {
    return "```" + info + "\n" + String.join("\n", lines) + "\n```\n\n";
  }

  @Test
  void suggestionsAreShownButNotRunAndTheNextOneIsRepeated() {
    String lesson =
        block("reqtrace", "load first")
            + block("your-turn", "disable greet", "GET /", "expect status 404");
    assertThat(learn(lesson, "disable  greet", ""))
        .containsSubsequence("disable greet GET / " + TURN, "greet is off", "Next, type: GET /")
        .doesNotContain("GET / →", "expect");
  }

  @Test
  void aStepThatIsNoLongerPossibleIsNotSuggested() {
    String lesson =
        block("reqtrace", "load first")
            + block("your-turn", "debug GET /", "step", "continue", "routes");
    assertThat(learn(lesson, "debug GET /", "c", "routes", ""))
        .containsSubsequence("Next, type: step", "GET / → 200", "Next, type: routes")
        .doesNotContain("Next, type: continue");
  }

  @Test
  void replayRunsTheSuggestionsAndThenUndoesThem() {
    Cli cli = new Cli(folder);
    String before = block("reqtrace", "POST /login -d user=ann", "predict status Well?");
    String after = block("reqtrace", "GET /", "expect body Hello, ann");
    cli.write(
        "good.md", before + block("your-turn", "cookies clear", "GET /no", "debug GET /") + after);
    cli.write("bad.md", before + block("your-turn", "GET /no", "expect status 200") + after);
    assertThat(cli.run("replay", "good.md", "--export", "out").words())
        .contains("GET /no → 404", "The answer: 200", "1 expectation held");
    assertThat(folder.resolve("out").toFile().list()).hasSize(3);
    assertThat(cli.run("replay", "bad.md").err()).contains("bad.md:8: ", "but got status 404");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Your turn: type `why greet`.",
        "That was all. Your\nturn: type `why greet`.",
        "Your turn:\n\n- type `why greet`.",
        "## Your turn\n\nNow type `why greet`."
      })
  void proseAloneThatSaysYourTurnGetsAPause(String prose) {
    assertThat(
            learn(
                block("reqtrace", "load first", "GET /")
                    + prose
                    + "\n\nLater.\n\n"
                    + block("reqtrace", "load tour"),
                "",
                "why greet",
                ""))
        .containsSubsequence("type `why greet`. " + TURN, "greet (First.java", "Later.");
  }

  @Test
  void aPostToATeachersOwnAppIsNeverSentTwice() throws Exception {
    Path log = folder.resolve("orders.txt");
    new Cli(folder)
        .write(
            "Shop.java",
            Cli.shop(
                "app.post(\"/\", \"order\", ctx -> \"\" + java.nio.file.Files.writeString(java.nio.file.Path.of(\""
                    + log
                    + "\"), \"x\", java.nio.file.StandardOpenOption.CREATE, java.nio.file.StandardOpenOption.APPEND));"));
    assertThat(
            learn(
                block("reqtrace", "load Shop.java", "POST /") + block("reqtrace", "GET /"),
                "GET /other",
                "",
                ""))
        .contains("Finished");
    assertThat(log).hasContent("x");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      status       | GET /nope       | → 404             | 200
      status       | /nope           | → 404             | 200
      status       | disable greet   | greet is off      | 200
      status       | load tour       | Loaded tour       | 200
      status       | help            | Give a number     | 200
      status       | rotues          | command routes?   | 200
      runs greet   | explain is      | Predict           | yes
      runs greet   | GET /no         | → 404             | yes
      route        | source greet    | First.java        | greet
      body         | routes          | put it in quotes  | hello
      body         | get /nope       | → 404             | hello
      """)
  void aCommandAtAQuestionRunsAndIsNotTheAnswer(
      String kind, String command, String output, String answer) {
    String lesson = block("reqtrace", "load first", "predict " + kind + " Well?", "GET /");
    assertThat(learn(lesson, command, answer))
        .containsSubsequence("Your guess", output, "Your guess", "GET / → 200", "✓ Right")
        .contains("Your score: 1 of 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      runs other Well?              | /        | n
      runs other Well?              | /        | no
      route Well?                   | /none    | none
      route Well?                   | /history | history
      order continue,history Well?  | /history | c h
      order continue,history Well?  | /history | continue history
      body Well?                    | /        | /x
      body Well?                    | /other   | Help is here
      body Well?                    | /history | "routes"
      body Is it routes or hooks?   | /history | routes
      """)
  void anAnswerThatLooksLikeACommandIsAnAnswer(String question, String path, String answer) {
    new Cli(folder)
        .write(
            "Shop.java",
            Cli.shop(
                """
                app.beforeRequest("continue", ctx -> null);
                app.get("/", "home", ctx -> "/x");
                app.get("/other", "other", ctx -> "Help is here");
                app.get("/history", "history", ctx -> "routes");
                """));
    assertThat(
            learn(
                block("reqtrace", "load Shop.java", "predict " + question, "GET " + path), answer))
        .contains("Your score: 1 of 1");
  }

  @Test
  void whileSteppingAtAQuestionEnterAndNAreStepsAndNoOpenQuestionIsJudged() {
    String lesson =
        block("reqtrace", "load first", "predict status One?", "predict runs greet Two?", "GET /");
    assertThat(learn(lesson, "200", "debug GET /nope", "", "n", "c", "y"))
        .containsSubsequence("debug> n", "debug> c", "→ 404", "Predict: Two?", "GET / → 200")
        .contains("Your score: 2 of 2");
  }

  @Test
  void commandsWorkAtTheMissedQuestionsToo() {
    String lesson =
        block("reqtrace", "load first", "predict status Well?", "GET /nope", "load tour");
    assertThat(learn(lesson, "200", "routes", "maybe", "yes", "why status", "404"))
        .containsSubsequence(
            "missed question",
            "dashboard",
            "Give yes or no",
            "About GET /nope",
            "no rule",
            "✓ Right: 404");
  }

  @Test
  void anyBookmarkResumesAfterABlockOfCommandsOnTheRightApp() {
    Lesson lesson = Course.find("02-gateway", folder);
    List<String> starts =
        IntStream.range(1, lesson.parts().size())
            .filter(i -> lesson.parts().get(i - 1) instanceof Lesson.Commands)
            .mapToObj(i -> ((Lesson.MarkdownBlock) lesson.parts().get(i)).node())
            .map(node -> bare(Markdown.lines(node, COLOURED).get(0)))
            .toList();
    for (int part = 1; part < lesson.parts().size() + 3; part++) {
      screen.clear();
      new Progress(folder, Out.silent()).reached(lesson.id(), part);
      String seen = play(lesson.id(), prompt -> "");
      assertThat(seen).doesNotContain("went differently");
      if (seen.contains("Resuming")) {
        assertThat(screen.get(3)).isIn(starts);
      } else {
        assertThat(seen).contains("A request is text");
      }
    }
  }
}
