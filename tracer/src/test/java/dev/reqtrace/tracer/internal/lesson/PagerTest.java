package dev.reqtrace.tracer.internal.lesson;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.internal.commands.Prompter;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class PagerTest {
  @Test
  void aLineThatTheTerminalWrapsCountsAsAllItsRows() {
    List<String> seen = new ArrayList<>();
    Prompter reader =
        new Prompter() {
          @Override
          public String ask(String prompt) {
            return "";
          }

          @Override
          public void more() {
            seen.add("more");
          }
        };
    Out out = new Pager(new Out(() -> Style.PLAIN, seen::addAll), reader).out();
    out.lines(Collections.nCopies(10, "x".repeat(200)));
    assertThat(seen).hasSize(11).element(7).isEqualTo("more");
  }
}
