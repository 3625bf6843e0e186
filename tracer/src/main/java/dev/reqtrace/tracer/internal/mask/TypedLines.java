package dev.reqtrace.tracer.internal.mask;

import dev.reqtrace.app.internal.http.Http;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Whether a line typed at the prompt holds anything that an export would mask. */
public final class TypedLines {
  /** The commands and actions that give a value to a name. */
  private static final Pattern ASSIGNMENT =
      Pattern.compile(
          "(?i)(?<!\\S)(set|header|tamper|cookies?)\\s++([^\\s=:]++)[\\s=:]++(\\S[^;\n]*+)");

  /** curl's options for a password or cookies, however they are spelled or run together. */
  private static final Pattern OPTION =
      Pattern.compile(
          "(?<!\\S)(?:[-–—]{1,2}(?:user|proxy-user|cookie|oauth2-bearer|pass)(?![\\w-])|[-–—][sSkivfgNLIG]*+[ubU])");

  private static final Pattern SUBMIT =
      Pattern.compile("(?i)\\s*+(?:(?:debug|raw|run)\\s++)?submit\\s");

  /** A shell's word. A quote that is never closed takes the rest of the line. */
  private static final Pattern WORD =
      Pattern.compile(
          "(?s)(?:\\$'(?:[^'\\\\]++|\\\\.)*+'?|[^\\s'\"\\\\]|\\\\.|'[^']*+'?|\"(?:[^\"\\\\]++|\\\\.)*+\"?)++");

  private TypedLines() {}

  /** The line need not make sense: a mistyped command has the same password in it. */
  public static boolean holdSecret(String line, List<String> words) {
    if (OPTION.matcher(line).find()) {
      return true;
    }
    SecretPlaces found = new SecretPlaces(line, value -> false);
    new Structures(found).typed(found.whole());
    return !found.masked().equals(line) || words.stream().anyMatch(TypedLines::holdsSecret);
  }

  private static boolean holdsSecret(String word) {
    // -dname=value carries its value, and curl takes a URL without its scheme.
    String value =
        word.replaceFirst("^-[A-Za-z]*?[HdF]|^--[a-z-]+=", "")
            .replaceFirst("^(?=[^\\s/:@=]*:[^\\s/@]+@)", "//");
    String[] header = value.split(":", 2);
    SecretPlaces found = new SecretPlaces(value, known -> false);
    Structures structures = new Structures(found);
    if (header.length == 2 && Http.isToken(header[0])) {
      structures.header(header[0], found.whole().from(header[0].length() + 1));
    }
    structures.body(
        found.whole(), value.matches("(?s)[^/?]*=.*") ? "application/x-www-form-urlencoded" : "");
    return !found.masked().equals(value);
  }

  /** After {@code submit}, a value is the whole rest of its word, with any & or quoted space. */
  static void fields(TextSlice line, SecretPlaces found) {
    if (!SUBMIT.matcher(line.text).lookingAt()) {
      return;
    }
    for (Matcher word = WORD.matcher(line.text); word.find(); ) {
      String[] pair = word.group().split("=", 2);
      if (pair.length == 2 && Names.isSecret(pair[0])) {
        int start = word.end() - pair[1].length();
        boolean closes = word.group().matches("(?s)(['\"]).*\\1|[^=]*=(['\"]).*\\2");
        int opens = closes && !pair[0].matches("['\"].*") ? 1 : 0;
        found.secret(pair[0], line.slice(start + opens, word.end() - (closes ? 1 : 0)));
      }
    }
  }

  /** Also for the actions of a sketch. */
  static void assignments(TextSlice line, SecretPlaces found, Structures structures) {
    for (Matcher given = ASSIGNMENT.matcher(line.text); given.find(); ) {
      TextSlice value = line.slice(given.start(3), given.end(3));
      String name = given.group(2);
      if (value.text.matches("\\{[\\w.]+}")) {
        continue; // A sketch's placeholder.
      }
      if (given.group(1).equalsIgnoreCase("header")) {
        structures.header(name, value);
      } else if (given.start() == 0
          && given.group(1).toLowerCase(Locale.ROOT).startsWith("cookie")) {
        structures.cookie(name, value);
      } else if (Names.isSecret(name) && (name.contains(".") || given.start() == 0)) {
        found.secret(name, value);
      }
    }
  }
}
