package dev.reqtrace.tracer.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WidthTest {
  @ParameterizedTest
  @CsvSource({
    "abc, 3",
    "e\u0301, 1",
    "日本, 4",
    "\u1112\u1161\u11ab, 2",
    "✅, 2",
    "🌡, 1",
    "🇫🇷, 2",
    "👋🏽, 2",
    "├─⊘✗✓▶→…, 8"
  })
  void textIsAsWideAsATerminalDrawsIt(String text, int columns) {
    assertThat(Text.width(text)).isEqualTo(columns);
  }

  @Test
  void aValueThatMayBeCopiedRunsPastTheEdge() {
    String token = "eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhbm4ifQ.abc";
    assertThat(Text.wrap("token: " + token + " and " + token, 20))
        .containsExactly("token: " + token, "and " + token);
    assertThat(Text.wrap("at http://localhost/reset/mine", 28))
        .containsExactly("at", "http://localhost/reset/mine");
    assertThat(Style.PLAIN.rows("\033[1m" + "x".repeat(160) + "\033[0m")).isEqualTo(2);
  }

  @Test
  void anyOtherLongWordIsBroken() {
    assertThat(Text.wrap("ConnectionRefusedError", 12))
        .containsExactly("ConnectionRe", "fusedError");
    assertThat(Text.wrap("eyJhbGciOiJIUzI1NiJ9.eyJ…", 20)).hasSize(2);
    assertThat(Text.wrap("日本語1".repeat(10), 14)).hasSize(5);
  }

  @Test
  void controlCharactersCannotMakeTextSeemShort() {
    assertThat(Text.take("\t\0\033abc", 4)).isEqualTo("\t\0\033a");
  }
}
