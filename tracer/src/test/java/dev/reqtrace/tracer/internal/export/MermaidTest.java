package dev.reqtrace.tracer.internal.export;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.app.Action;
import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;
import dev.reqtrace.tracer.Tracer;
import dev.reqtrace.tracer.testing.Exports;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

public class MermaidTest {
  private static String diagram(Action work) {
    App app = App.flask();
    app.get(
        "/",
        "page",
        ctx -> {
          work.run(ctx);
          return "done";
        });
    return Exports.masked(Format.MERMAID, new Tracer(app).get("/"));
  }

  private static String word(int number) {
    return Integer.toString(number, 26)
            .chars()
            .mapToObj(c -> Character.toString('a' + Character.digit(c, 26)))
            .collect(joining())
        + "<>".repeat(20);
  }

  private static void branch(Ctx ctx, int depth) {
    for (int i = 0; depth > 0 && i < 5; i++) {
      ctx.span(word(i), () -> branch(ctx, depth - 1));
    }
  }

  /** Repeats, steps that never repeat, a bushy tree, and a mass of changes. */
  public static List<String> large() {
    return List.of(
        diagram(
            ctx ->
                IntStream.range(0, 3000)
                    .forEach(
                        i -> {
                          ctx.span("query", () -> ctx.log("row " + i));
                          ctx.log("checked");
                        })),
        diagram(ctx -> IntStream.range(0, 5000).forEach(i -> ctx.log(word(i)))),
        diagram(ctx -> branch(ctx, 6)),
        diagram(
            ctx ->
                IntStream.range(0, 3000)
                    .forEach(
                        i -> {
                          ctx.g().put("n", i);
                          ctx.log("set");
                        })));
  }

  @Test
  void aDiagramTooLargeToDrawIsFoldedAndSaysSo() {
    List<String> large = large();
    assertThat(large)
        .allSatisfy(
            diagram ->
                assertThat(diagram)
                    .hasSizeLessThan(50_000)
                    .contains("Shortened to fit", "F->>+A: page", "teardown", "200 OK"));
    assertThat(large.get(0))
        .containsSubsequence("loop 3000 times", "query", "row 0", "checked", "end\n")
        .doesNotContain("left out");
    assertThat(large.get(1)).containsPattern("… 4\\d{3} steps left out");
    assertThat(large.get(3)).contains("2992 changes left out");
  }

  @Test
  void oneThatFitsIsWhole() {
    assertThat(diagram(ctx -> IntStream.range(0, 50).forEach(i -> ctx.log("row " + i))))
        .contains("row 0", "row 49")
        .doesNotContain("loop", "Folded");
  }
}
