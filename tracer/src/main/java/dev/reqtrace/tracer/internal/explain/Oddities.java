package dev.reqtrace.tracer.internal.explain;

import dev.reqtrace.tracer.internal.facts.Evidence.Part;
import dev.reqtrace.tracer.internal.facts.Evidence.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Values in a condition that look as if it should have gone the other way. */
final class Oddities {
  private static final Pattern LITERAL =
      Pattern.compile("(?:[=!]=|\\bin) *(-?\\d+|\"[^\"]*\"|'[^']*'|[(\\[][^)\\]]*[)\\]])");

  private Oddities() {}

  static boolean saysNo(String value) {
    return value.matches("(?i)\"(false|0|no|off|none)\"");
  }

  /** A sentence, or nothing. */
  static String of(Value condition) {
    for (Part part : condition.parts()) {
      boolean standsAlone =
          condition
              .code()
              .matches("(.*\\b(not|and|or) )?" + Pattern.quote(part.code()) + "( (and|or) .*)?");
      if (standsAlone && part.value().matches("\\((method|builtin_function_or_method)\\)")) {
        return "`"
            + part.code()
            + "` is a method that was not called, and that always counts as true: write `"
            + part.code()
            + "()`.";
      }
      if (standsAlone && saysNo(part.value())) {
        return "Any text that is not empty counts as true, even " + part.value() + ".";
      }
    }
    if (!condition.code().matches(".*([=!]=|\\bin\\b).*")) {
      return "";
    }
    List<String> values = new ArrayList<>(condition.parts().stream().map(Part::value).toList());
    LITERAL
        .matcher(condition.code())
        .results()
        .forEach(found -> values.add(found.group(1).replace('\'', '"')));
    return amongValues(values);
  }

  /** A sentence about two that are almost equal, or nothing. */
  static String amongValues(List<String> values) {
    for (String one : values) {
      for (String other : values) {
        String unlike = one.equals(other) ? "" : unlike(one, other);
        if (!unlike.isEmpty()) {
          return unlike;
        }
      }
    }
    return "";
  }

  /** The other may be a list or a dict in which the one was looked for. */
  private static String unlike(String one, String other) {
    boolean isText = one.length() > 2 && one.startsWith("\"") && one.endsWith("\"");
    String bare = isText ? one.substring(1, one.length() - 1) : one;
    String asAnItem = "(?s)(|[\\[({](.*, )?)%s(|[,:\\])}].*)";
    if (other.matches(asAnItem.formatted(Pattern.quote(one)))) {
      return "";
    }
    if (bare.matches("-?\\d+|True|False")
        && other.matches(asAnItem.formatted(isText ? bare : '"' + bare + '"'))) {
      return "The text \""
          + bare
          + "\" is not equal to "
          + (bare.matches(".*\\d") ? "the number " : "")
          + bare
          + ". Values from a request are always text.";
    }
    boolean isAlmost =
        isText
            && other.matches(
                "(?iu)" + asAnItem.formatted("\"\\s*" + Pattern.quote(bare.strip()) + "\\s*\""));
    return isAlmost ? "They differ only in capital letters or in spaces." : "";
  }
}
