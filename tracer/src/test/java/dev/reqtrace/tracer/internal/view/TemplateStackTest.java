package dev.reqtrace.tracer.internal.view;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.testing.Pythons;
import java.nio.file.Path;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The frames of a template that crashed hold the app's own values. */
@Timeout(120)
class TemplateStackTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void eachIsShownOnceAndJinjasGlobalsAreNot(int major) {
    String out =
        Pythons.script(folder, Pythons.flask(major), "flashes/app.py", "GET /crash", "stack").out();
    assertThat(out.substring(out.indexOf("innermost first")))
        .containsOnlyOnce("title = \"News\"")
        .containsOnlyOnce("range = \"week\"")
        .containsOnlyOnce("post = {\"id\": 7}")
        .doesNotContain(
            "lipsum", "cycler", "dict =", "url_for", "config =", "request =", "session =");
  }
}
