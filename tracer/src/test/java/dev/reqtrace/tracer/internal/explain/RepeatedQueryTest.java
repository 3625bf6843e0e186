package dev.reqtrace.tracer.internal.explain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.app.App;
import dev.reqtrace.tracer.Tracer;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.view.Tree;
import dev.reqtrace.tracer.testing.Pythons;
import dev.reqtrace.tracer.trace.Trace;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One query for each row of another is pointed out, and nothing else is. */
@Timeout(120)
class RepeatedQueryTest {
  @TempDir Path folder;

  private String onSqlite(String path) {
    return Pythons.words(
        Pythons.script(folder, Pythons.flask3(), "repeats.py", "GET " + path, "why"));
  }

  private String onSqlAlchemy(String path) {
    return Pythons.words(
        Pythons.script(folder, Pythons.extensions(), "lazy.py", "GET " + path, "why"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"/posts", "/pasted"})
  void theTreeAndWhyNameBothQueries(String path) {
    assertThat(onSqlite(path))
        .containsSubsequence(
            "! this query ran 25 times, probably once for each row of `select … from post`", "N+1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/joined", "/profile"})
  void aJoinManyWritesOrAFewCountsAreHealthy(String path) {
    assertThat(onSqlite(path)).contains("200 OK").doesNotContain("each row", "N+1");
  }

  @Test
  void aLazyAuthorIsFoundEvenIfThereAreOnlyThree() {
    assertThat(onSqlAlchemy("/")).contains("! this query ran 8 times", "N+1");
    assertThat(onSqlAlchemy("/?limit=5")).contains("! this query ran 3 times", "N+1");
  }

  @Test
  void eagerLoadingEndsIt() {
    assertThat(onSqlAlchemy("/?eager")).contains("200 OK").doesNotContain("each row", "N+1");
  }

  @Test
  void aJavaAppsIsUnusualAndIsShownThoughTheSameQueryCameBefore() {
    App app = App.flask();
    app.get(
        "/",
        "index",
        ctx -> {
          for (int id = 0; id <= 6; id++) {
            ctx.span("SELECT name FROM user WHERE id = " + id, () -> ctx.log("asked"));
            if (id == 0) {
              ctx.span("SELECT posts", () -> 6);
            }
          }
          return "";
        });
    Trace trace = new Tracer(app).get("/");
    assertThat(String.join("\n", new Tree(Style.PLAIN).lines(trace)))
        .contains("! this query ran 6 times");
    assertThat(new WhyQuestion(trace, List.of()).unusual())
        .singleElement()
        .satisfies(found -> assertThat(found.text()).contains("each row of `SELECT posts`", "N+1"));
  }
}
