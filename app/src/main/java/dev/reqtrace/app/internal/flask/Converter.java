package dev.reqtrace.app.internal.flask;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.internal.http.Json;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The type of a variable in a Flask rule: the {@code int} of {@code <int:id>}.
 *
 * @param noun what it accepts, as in "abc is not an int"
 * @param regex the text it accepts
 * @param weight if two accept the same text, the one with the lower weight is tried first
 * @param spansSlashes whether it can take more than one segment
 * @param parse makes the value; may refuse with IllegalArgumentException
 * @param format turns a value back into text, for {@code urlFor}
 */
public record Converter(
    String noun,
    String regex,
    int weight,
    boolean spansSlashes,
    Function<String, ?> parse,
    Function<Object, String> format) {

  private static final String UUID_REGEX = "[A-Fa-f0-9]{8}(?:-[A-Fa-f0-9]{4}){3}-[A-Fa-f0-9]{12}";

  static Converter custom(
      String name, String regex, Function<String, ?> parse, Function<Object, String> format) {
    return new Converter("a valid " + name, regex, 100, regex.contains("/"), parse, format);
  }

  /** One of Flask's own converters, with the arguments it was given in brackets. */
  static Converter builtIn(String name, String arguments) {
    ConverterArguments given = new ConverterArguments(arguments);
    Converter converter =
        switch (name) {
          case "string", "default" -> string(given);
          case "int" ->
              number("an int", "\\d+", count(given, "fixed_digits", 0), given, Converter::whole);
          case "float" -> number("a float", "\\d+\\.\\d+", 0, given, BigDecimal::doubleValue);
          case "path" ->
              new Converter("a path", "[^/].*?", 200, true, text -> text, String::valueOf);
          case "uuid" ->
              new Converter("a UUID", UUID_REGEX, 100, false, UUID::fromString, String::valueOf);
          case "any" -> any(given.takeAll());
          default ->
              throw new IllegalArgumentException(
                  "there is no converter '"
                      + name
                      + "'; built in are string, int, float, path, uuid and any");
        };
    given.refuseTheRest(name);
    return converter;
  }

  private static int count(ConverterArguments given, String name, int otherwise) {
    String text = given.take(name, "\\d{1,6}", "a count");
    return text == null ? otherwise : Integer.parseInt(text);
  }

  private static Converter string(ConverterArguments given) {
    int min = count(given, "minlength", 1);
    int max = count(given, "maxlength", -1);
    int length = count(given, "length", -1);
    String count = length >= 0 ? "" + length : min + "," + (max < 0 ? "" : max);
    String noun = count.equals("1,") ? "a name" : "text of length {" + count + "}";
    return new Converter(noun, "[^/]{" + count + "}", 100, false, text -> text, String::valueOf);
  }

  private static Converter any(List<String> words) {
    if (words.isEmpty()) {
      throw new IllegalArgumentException("any needs its words, as in <any(red,green):colour>");
    }
    String regex = words.stream().map(Pattern::quote).collect(joining("|", "(?:", ")"));
    String noun = "one of " + String.join(", ", words);
    Function<Object, String> format =
        value -> {
          if (!words.contains(value.toString())) {
            throw new IllegalArgumentException("`" + value + "` is not " + noun);
          }
          return value.toString();
        };
    return new Converter(noun, regex, 100, false, text -> text, format);
  }

  private static Converter number(
      String noun,
      String regex,
      int digits,
      ConverterArguments given,
      Function<BigDecimal, Number> make) {
    BigDecimal min = bound(given, "min");
    BigDecimal max = bound(given, "max");
    String signed =
        requireNonNullElse(given.take("signed", "[Tt]rue|[Ff]alse|[01]", "True or False"), "0");
    String sign = signed.matches("[Tt]rue|1") ? "-?" : "";
    Function<String, ?> parse =
        text -> {
          BigDecimal value = new BigDecimal(text);
          if (digits > 0 && text.length() != digits) {
            throw new IllegalArgumentException("it must have " + digits + " digits");
          }
          if ((min != null && value.compareTo(min) < 0)
              || (max != null && value.compareTo(max) > 0)) {
            throw new IllegalArgumentException("it is out of range");
          }
          return make.apply(value);
        };
    Function<Object, String> format =
        value -> {
          if (!(value instanceof Number)
              && !value.toString().strip().matches("[-+]?\\d+|[-+]?" + regex)) {
            throw new IllegalArgumentException("`" + value + "` is not " + noun);
          }
          Number number = make.apply(new BigDecimal(value.toString().strip()));
          String text =
              number instanceof Double decimal ? Json.decimal(decimal) : number.toString();
          return text.replaceFirst(
              "^(-?)", "$1" + "\\0".repeat(Math.max(0, digits - text.length())));
        };
    return new Converter(noun, sign + regex, 50, false, parse, format);
  }

  private static @Nullable BigDecimal bound(ConverterArguments given, String name) {
    String text = given.take(name, "-?\\d{1,18}(\\.\\d*)?", "a number");
    return text == null ? null : new BigDecimal(text);
  }

  /** Python's ints have no limit, so take the smallest Java type that holds the number. */
  private static Number whole(BigDecimal value) {
    if (value.scale() == 0 && value.precision() < 10) {
      return value.intValue();
    }
    BigInteger number = value.toBigInteger();
    if (number.bitLength() < Integer.SIZE) {
      return number.intValue();
    }
    return number.bitLength() < Long.SIZE ? (Number) number.longValue() : number;
  }
}
