package dev.reqtrace.tracer.internal.facts;

import static com.fasterxml.jackson.annotation.JsonInclude.Include.NON_EMPTY;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.reqtrace.app.events.Source;
import dev.reqtrace.app.internal.report.Notes;
import dev.reqtrace.tracer.trace.Span;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What happened inside one call of a Python app's function. All lines are of the span's own file.
 *
 * @param values in the order in which they last happened
 * @param gaps the lines that were not reached
 * @param functions only on the root: the app's functions, whether they were called or not
 */
@JsonInclude(NON_EMPTY)
public record Evidence(List<Value> values, List<Gap> gaps, List<Function> functions)
    implements Notes.Details {
  public static final Evidence NONE = new Evidence(List.of(), List.of(), List.of());

  public static Evidence of(Span span) {
    return Facts.of(span).details instanceof Evidence evidence ? evidence : NONE;
  }

  /** What a value is the value of. */
  public enum Kind {
    ARGUMENT,
    ASSIGNMENT,
    /**
     * The right side of a += or the like, on something that cannot be read again without running
     * code.
     */
    ADDITION,
    CALL,
    /** Its value is true or false. */
    CONDITION,
    /** A for. Its count is of turns. */
    LOOP,
    /** A match statement. */
    CHOICE,
    CAUGHT,
    /** The last statement that ran. */
    END;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * One thing that a line did, the last time that it did it.
   *
   * @param under the line of the condition or the except that it stands under, or 0
   * @param code the expression, or for an assignment what was assigned to
   * @param source for an assignment, the expression on the right
   * @param value empty for a call that threw
   * @param first the value at the first turn, if that was another
   * @param timesTrue for a condition
   * @param rowsBefore how many rows the request had when it first happened
   * @param isDropped whether it is a call whose result nothing takes
   * @param parts a call's arguments, or the values that a condition compared
   * @param thrownAt for what an except caught
   */
  public record Value(
      Kind kind,
      int line,
      int under,
      String code,
      @JsonInclude(NON_EMPTY) @Nullable String source,
      String value,
      @JsonInclude(NON_EMPTY) @Nullable String first,
      int count,
      @JsonInclude(NON_EMPTY) @Nullable Integer timesTrue,
      @JsonInclude(NON_EMPTY) @Nullable Integer rowsBefore,
      @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean isDropped,
      @JsonInclude(NON_EMPTY) List<Part> parts,
      @JsonInclude(NON_EMPTY) @Nullable Source thrownAt) {

    public boolean setsAVariable() {
      return kind == Kind.ASSIGNMENT || kind == Kind.ARGUMENT;
    }

    public Value withRowsBefore(@Nullable Integer rows) {
      return new Value(
          kind, line, under, code, source, value, first, count, timesTrue, rows, isDropped, parts,
          thrownAt);
    }

    /**
     * A copy with its source and its values changed, as for masking. A value comes with the code
     * that it is from.
     */
    private Value map(
        UnaryOperator<String> codes, BiFunction<List<String>, String, String> described) {
      List<String> origins = Stream.of(code, source).filter(Objects::nonNull).toList();
      // What a secret is compared with is one too.
      List<String> compared =
          kind == Kind.CONDITION ? parts.stream().map(Part::code).toList() : List.of();
      return new Value(
          kind,
          line,
          under,
          codes.apply(code),
          source == null ? null : codes.apply(source),
          kind == Kind.CONDITION ? value : described.apply(origins, value),
          first == null ? null : described.apply(origins, first),
          count,
          timesTrue,
          rowsBefore,
          isDropped,
          parts.stream()
              .map(
                  part ->
                      new Part(
                          codes.apply(part.code),
                          described.apply(
                              compared.isEmpty() ? List.of(part.code.split("=(?!=)", 2)) : compared,
                              part.value)))
              .toList(),
          thrownAt);
    }
  }

  public record Part(String code, String value) {
    /** With {@code notes} in place of the argument {@code notes=notes}. */
    public Part plain() {
      return new Part(code.replaceFirst("^(\\w+)=\\1$", "$1"), value);
    }
  }

  /** What kept a call from some lines. */
  public enum Obstacle {
    WAS_FALSE,
    WAS_TRUE,
    NO_TURNS,
    NO_ERROR,
    NO_MATCH,
    RETURNED,
    THREW,
    LEFT_LOOP,
    /** The request is paused before them, or a generator has not been read so far. */
    NOT_YET,
    OTHER;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * Lines that were not reached.
   *
   * @param line of the statement that kept the call from them
   * @param under the line of the condition that this statement stands under, or 0
   */
  public record Gap(int first, int last, Obstacle why, int line, int under) {
    /**
     * Whether it is this condition, with the value that it last had, that kept the call from them.
     */
    public boolean followsFrom(Value condition) {
      return line == condition.line
          && why == (condition.value.equals("true") ? Obstacle.WAS_TRUE : Obstacle.WAS_FALSE);
    }
  }

  /** {@code source} is its first line, and {@code mentions} are of the app's other functions. */
  public record Function(
      String name, Source source, int lastLine, @JsonInclude(NON_EMPTY) List<Mention> mentions) {
    /** A method also goes by its own name alone. */
    public boolean isCalled(String wanted) {
      return name.equals(wanted) || name.endsWith("." + wanted);
    }

    public String shortName() {
      return name.substring(name.lastIndexOf('.') + 1);
    }
  }

  public record Mention(String name, int line, boolean isCalled) {}

  public Optional<Gap> gapAt(int line) {
    return gaps.stream().filter(gap -> gap.first <= line && line <= gap.last).findFirst();
  }

  public Optional<Value> find(Kind kind, int line) {
    return values.stream()
        .filter(value -> value.kind == kind && value.line == line)
        .reduce((earlier, later) -> later);
  }

  public Optional<Value> end() {
    return values.stream().filter(value -> value.kind == Kind.END).findFirst();
  }

  public Evidence map(
      UnaryOperator<String> codes, BiFunction<List<String>, String, String> described) {
    return new Evidence(
        values.stream()
            .map(
                value ->
                    value.map(
                        codes,
                        (origins, text) -> described.apply(withTargets(value, origins), text)))
            .toList(),
        gaps,
        functions);
  }

  /** What a secret is made from is one too. */
  private List<String> withTargets(Value call, List<String> origins) {
    return call.kind != Kind.CALL
        ? origins
        : Stream.concat(
                origins.stream(),
                values.stream()
                    .filter(
                        set ->
                            set.source != null
                                && set.line <= call.line
                                && set.source.contains(call.code))
                    .map(Value::code))
            .toList();
  }
}
