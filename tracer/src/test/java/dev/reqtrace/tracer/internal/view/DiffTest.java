package dev.reqtrace.tracer.internal.view;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.app.App;
import dev.reqtrace.tracer.Tracer;
import dev.reqtrace.tracer.testing.Pythons;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A line that is too long for the screen keeps the part that differs. */
@Timeout(120)
class DiffTest {
  @TempDir Path folder;

  @Test
  void twoLoginsShowTheFlashAndTheEndOfThePageThatDiffer() {
    String out =
        Pythons.script(
                folder,
                Pythons.flask3(),
                "flashes/app.py",
                "POST /login -d word=wrong",
                "POST /login -d word=right",
                "diff")
            .out();
    List<String> diff = out.substring(out.indexOf("- POST /login")).lines().toList();
    assertThat(diff)
        .anyMatch(line -> line.matches("- .*session._flashes.*Incorrect word.*"))
        .anyMatch(line -> line.matches("\\+ .*session._flashes.*Welcome back.*"))
        .anyMatch(line -> line.matches("- body .*wrong"))
        .anyMatch(line -> line.matches("\\+ body .*right"))
        .allMatch(line -> line.length() <= 80);
  }

  @Test
  void longLinesDifferByTheirEndsAndShowNothingButTheirOwnText() {
    App app = App.flask();
    app.get(
        "/<word>",
        "page",
        ctx -> {
          ctx.log("a".repeat(300) + ctx.arg("word"));
          return "";
        });
    Tracer tracer = new Tracer(app);
    assertThat(new Diff(tracer.get("/one"), tracer.get("/two")).rows())
        .filteredOn(row -> row.text().contains("log: "))
        .extracting(row -> row.side() + row.text().replaceAll("[a ]", ""))
        .containsExactly("-log:…one", "+log:…two");
  }
}
