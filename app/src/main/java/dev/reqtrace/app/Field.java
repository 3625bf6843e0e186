package dev.reqtrace.app;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One input of a {@link Form}. Immutable: each method returns a changed copy. */
public final class Field {
  private record Check(Predicate<String> passes, String complaint) {}

  final String name;
  final String label;
  final String type;
  private final List<Check> checks;

  private Field(String name, String label, String type, List<Check> checks) {
    this.name = name;
    this.label = label;
    this.type = type;
    this.checks = checks;
  }

  /** A line of text. */
  public static Field text(String name, String label) {
    return new Field(name, label, "text", List.of());
  }

  /** A line that is hidden while typed and never shown again. */
  public static Field password(String name, String label) {
    return new Field(name, label, "password", List.of());
  }

  /** Several lines of text. */
  public static Field textarea(String name, String label) {
    return new Field(name, label, "textarea", List.of());
  }

  /** The field may not be blank. */
  public Field required() {
    return check(value -> !value.isBlank(), "Required");
  }

  /** The field, unless empty, must match the regex. */
  public Field matches(String regex, String complaint) {
    return check(Pattern.compile(regex).asMatchPredicate().or(String::isEmpty), complaint);
  }

  /** The field must pass a test of your own. */
  public Field check(Predicate<String> passes, String complaint) {
    return new Field(
        name,
        label,
        type,
        Stream.concat(checks.stream(), Stream.of(new Check(passes, complaint))).toList());
  }

  @Nullable String complaint(String value) {
    return checks.stream()
        .filter(check -> !check.passes.test(value))
        .map(Check::complaint)
        .findFirst()
        .orElse(null);
  }
}
