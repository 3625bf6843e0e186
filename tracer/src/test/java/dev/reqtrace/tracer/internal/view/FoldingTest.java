package dev.reqtrace.tracer.internal.view;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Pythons;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A tree shows what is worth reading, and everything when it is asked to. */
@Timeout(120)
class FoldingTest {
  @TempDir Path folder;

  private Cli.Result typed(String... lines) {
    Cli.Result result = Pythons.script(folder, Pythons.flask3(), "repeats.py", lines);
    assertThat(result.err()).isEmpty();
    return result;
  }

  private static long rows(Cli.Result result, String name) {
    return result.out().lines().filter(line -> line.contains("─ " + name + " ")).count();
  }

  @Test
  void aThousandCallsAreTwoRowsInABriefTreeToo() {
    Cli.Result result = typed("GET /sum/1000", "tree brief");
    assertThat(rows(result, "double")).isEqualTo(2);
    assertThat(rows(result, "… 999 more rows")).isEqualTo(2);
  }

  @Test
  void threeCallsAreNotFolded() {
    assertThat(rows(typed("GET /sum/3"), "double")).isEqualTo(3);
  }

  @Test
  void aPageOf25PostsFits50Lines() {
    Cli.Result result = typed("GET /posts");
    assertThat(result.out().lines()).hasSizeLessThanOrEqualTo(50);
    assertThat(Pythons.words(result)).contains("author (24)", "select (24)", "render (24)");
  }

  @Test
  void soDoesOneWhereOnlySomePostsLoadTheirAuthor() {
    Cli.Result result = Pythons.script(folder, Pythons.extensions(), "lazy.py", "GET /");
    assertThat(result.out().lines()).hasSizeLessThanOrEqualTo(50);
    assertThat(rows(result, "Author.avatar")).isEqualTo(1);
    assertThat(rows(result, "… 55 more rows")).isEqualTo(1);
  }

  @Test
  void recursionAndNestedLoopsFold() {
    Cli.Result result = typed("GET /recursion", "GET /nested");
    assertThat(Stream.of("fib", "row", "double")).allMatch(name -> rows(result, name) == 1);
    assertThat(result.words())
        .contains("464 more rows like those above: fib", "row (19), double (209)");
  }

  @Test
  void aPrintedLineWithOtherWordsIsShown() {
    assertThat(typed("GET /printing").words())
        .containsSubsequence(
            "item (0, '') done", "59 more rows", "log: item (60, ", "39 more rows");
  }

  @Test
  void anErrorAndAChangeAreNeverFoldedAway() {
    assertThat(typed("GET /sum/100?throw=50&change=70&between=80").words())
        .containsSubsequence(
            "49 more rows",
            "ValueError: unlucky",
            "19 more rows",
            "g.seen = 70",
            "9 more rows",
            "g.between = 80",
            "20 more rows");
  }

  @Test
  void fullTreesFilesAndClaimsHaveEveryRow() {
    Cli.Result result =
        typed(
            "GET /sum/30",
            "expect says → 58",
            "expect not says more rows",
            "export t.json",
            "tree full");
    assertThat(rows(result, "double")).isEqualTo(1 + 30);
    Cli cli = new Cli(folder);
    assertThat(rows(cli.run("show", "t.json"), "double")).isEqualTo(1);
    assertThat(rows(cli.run("show", "t.json", "--full"), "double")).isEqualTo(30);
    assertThat(rows(cli.run("show", "t.json", "--full", "--brief"), "double")).isEqualTo(30);
  }
}
