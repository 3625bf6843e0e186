package dev.reqtrace.tracer.internal.view;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Pythons;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A route that nearly fit is in the tree only where it may be the trouble. */
@Timeout(120)
class NearMissTest {
  @TempDir Path folder;

  private String typed(String... lines) {
    Cli.Result result = Pythons.script(folder, Pythons.flask3(), "repeats.py", lines);
    assertThat(result.err()).isEmpty();
    return result.words();
  }

  @Test
  void aRequestThatWorkedShowsNone() {
    assertThat(typed("GET /about/edit")).doesNotContain("not edit", "not second_name");
  }

  @Test
  void aRequestThatFailedShowsThem() {
    assertThat(typed("GET /seven/edit")).contains("not edit: `seven` is not an int");
  }

  @Test
  void aShadowedRuleIsShown() {
    assertThat(typed("GET /user/me")).contains("not user:");
  }

  @Test
  void whyAFullTreeAndAClaimHaveThemAll() {
    assertThat(typed("GET /about/edit", "expect says not edit: `about`", "why edit", "tree full"))
        .containsSubsequence("lost: `about` is not an int", "not edit: `about` is not an int");
  }
}
