package dev.reqtrace.tracer.internal.io;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.InputCoercionException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.exc.InvalidFormatException;
import com.fasterxml.jackson.databind.exc.InvalidNullException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Names the cause of broken JSON, where Jackson only says which character it did not expect. */
public final class JsonErrors {
  private static final Pattern OFFENDER =
      Pattern.compile("code (\\d+)|Unrecognized token '([^']*)'");

  private JsonErrors() {}

  /** For JSON that began on {@code firstLine} and had {@code length} characters. */
  public static UserError explain(
      JsonProcessingException fault, String file, int firstLine, long length) {
    if (fault instanceof StreamConstraintsException) {
      return new UserError(
          file + ": the JSON nests too deeply, or a value in it is too long", fault);
    }
    JsonLocation at = fault.getLocation();
    String said = fault.getOriginalMessage();
    boolean cut = said.contains("end-of-input") || at.getCharOffset() >= length;
    String place = file + ":" + (firstLine - 1 + at.getLineNr()) + ":" + at.getColumnNr();
    return new UserError(
        place + (cut ? ": the JSON ends too early here" : ": not valid JSON: " + cause(said)),
        fault);
  }

  /** For valid JSON that is not what its record asks for. The place is a file and a line. */
  static UserError explainWrongShape(JsonMappingException fault, String place) {
    List<JsonMappingException.Reference> path = fault.getPath();
    String field = path.isEmpty() ? null : path.get(path.size() - 1).getFieldName();
    String problem = fault.getOriginalMessage();
    if (fault instanceof InvalidNullException) {
      path = field == null ? path : path.subList(0, path.size() - 1);
      problem = field == null ? "null is not allowed here" : "\"" + field + "\" is missing";
    } else if (problem.contains("from non-Array")) { // A record that is stored as a list.
      problem = "expected a list [ … ]";
    } else if (fault instanceof InvalidFormatException wrong
        && wrong.getTargetType().isEnum()
        && wrong.getValue() instanceof String word) {
      List<String> choices =
          Stream.of(wrong.getTargetType().getEnumConstants()).map(Object::toString).toList();
      problem = Spelling.unknown(requireNonNullElse(field, "word"), word, choices);
    } else if (fault instanceof MismatchedInputException wrong && wrong.getTargetType() != null) {
      problem = "expected " + inWords(wrong.getTargetType());
    } else if (fault.getCause() instanceof InputCoercionException) {
      problem = "this number is out of range";
    }
    String steps =
        path.stream()
            .map(
                step ->
                    step.getIndex() < 0 ? "." + step.getFieldName() : "[" + step.getIndex() + "]")
            .collect(joining());
    return new UserError(place + steps.replaceFirst("^\\.", ": ") + ": " + problem, fault);
  }

  private static String inWords(Class<?> type) {
    if (type == String.class || type.isEnum()) {
      return "text in quotes";
    }
    if (type == boolean.class || type == Boolean.class) {
      return "true or false";
    }
    if (type.isPrimitive() || Number.class.isAssignableFrom(type)) {
      return "a whole number";
    }
    return Iterable.class.isAssignableFrom(type) ? "a list [ … ]" : "an object { … }";
  }

  private static String cause(String said) {
    Matcher offender = OFFENDER.matcher(said);
    String cause = null;
    if (offender.find()) {
      cause =
          offender.group(1) == null
              ? ofWord(offender.group(2))
              : ofCharacter(Integer.parseInt(offender.group(1)), said);
    }
    return cause != null
        ? cause
        : said.replaceAll(
            "(?s) ?(\\(code \\d+[^)]*\\)|\\((for|start marker|not recog).*|: enable `.*|\n.*)", "");
  }

  private static String ofWord(String word) {
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "true", "false", "null" -> "write " + word + " in lower case";
      case "none" -> "write null in place of " + word;
      default -> "text needs double quotes around it, as in \"" + word + "\"";
    };
  }

  private static @Nullable String ofCharacter(int c, String said) {
    String shown = Character.toString(c);
    if (said.contains("character escape")) {
      return "write a backslash twice, as in \\\\" + shown;
    }
    if (said.contains("unquoted character")) {
      return c == '\n'
          ? "a closing quote is missing on this line"
          : "a tab or control character in text must be written like \\t";
    }
    if ("“”„‘’«»".contains(shown)) {
      return shown + " is a curly quote, probably from a word processor; retype it as \"";
    }
    if (Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT) {
      return String.format(
          Locale.ROOT,
          "U+%04X is an invisible character or a special space; retype the spaces here",
          c);
    }
    boolean wantsName = said.contains("to start field name");
    if ((c == '}' && wantsName)
        || (c == ']' && said.matches("(?s).*expected a (valid )?value.*"))) {
      return "there is a trailing comma before this " + shown + "; remove it";
    }
    if (c == '/' || c == '#') {
      return "JSON has no comments; remove this one";
    }
    if (c == '`') {
      return "remove the ``` lines that were copied with it";
    }
    if (c == '\'') {
      return "JSON takes double quotes, not single ones";
    }
    if (said.contains("expecting comma") && "\"{[".contains(shown)) {
      return "a comma is missing before this " + shown;
    }
    return wantsName && Character.isLetter(c) ? "a key needs double quotes around it" : null;
  }
}
