package dev.reqtrace.tracer.internal.explain;

import dev.reqtrace.tracer.internal.text.Text;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Reduces a question, a name or a piece of code to words that can be compared. */
final class Topics {
  private static final Set<String> FILLER =
      Set.copyOf(
          Text.words(
              "a an the is are was were be been being am do does did don doesn didn isn wasn won can cannot not no never t s my me i it its"
                  + " this that these of in on at to for from with and or but if so when why what how get gets got have has had there any"
                  + " still always only just after before work works working happen self none true false request app"));

  /** Words that a beginner uses for the same thing. Each line's first stands for them all. */
  private static final Map<String, String> MEANT = new HashMap<>();

  static {
    for (String line :
        List.of(
            "save commit store insert persist database db sql row record write written add",
            "login log logged sign signin auth authenticated authentication unauthorized password credentials",
            "blank empty undefined missing nothing show shown appear display visible",
            "valid validate validates validation invalid submit",
            "template html page render jinja block",
            "static css stylesheet style image js script",
            "flash flashed message",
            "session cookie remember forget",
            "redirect loop",
            "slow slowly slower fast faster speed performance",
            "error exception crash fail failed 500 handler errorhandler",
            "cors origin preflight blocked",
            "cache cached stale old",
            "upload file files",
            "update change edit",
            "delete remove")) {
      List<String> words = Text.words(line);
      words.forEach(word -> MEANT.put(stem(word), words.get(0)));
    }
  }

  private Topics() {}

  /** Each word by its stem, and also by what it means, so that the very word counts twice. */
  static Set<String> of(String text) {
    Set<String> topics = new HashSet<>();
    for (String word :
        text.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ")
            .toLowerCase(Locale.ROOT)
            .split("[^\\p{L}\\p{N}]+", -1)) {
      if (!word.isEmpty() && !FILLER.contains(word)) {
        topics.add(stem(word));
        if (MEANT.containsKey(stem(word))) {
          topics.add("~" + MEANT.get(stem(word)));
        }
      }
    }
    return topics;
  }

  private static String stem(String word) {
    return word.replaceFirst("(?<=...)(ing|ed|es|e|s)$", "").replaceFirst("(.)\\1$", "$1");
  }
}
