package dev.reqtrace.tracer.internal.quiz;

import static dev.reqtrace.tracer.internal.quiz.Rewriting.Rules.NOT_A_WORD;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.tracer.internal.quiz.Rewriting.Rules;
import dev.reqtrace.tracer.internal.words.Phrases;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The usual ways to write a guess. Each kind of question has a {@link Rewriting} that leaves the
 * guess in the form of the right answer, or leaves nothing if it cannot be read. While it works,
 * {@code #2} stands for the choice at that index.
 */
public final class Answers {
  static final String EMPTY_BODY = "(empty)";

  static final Rewriting NO_GUESS =
      new Rules()
          .replace(
              "^(?:\\?*|(?:skip|pass|idk|dunno|show me|(?:i have )?no (?:idea|clue)"
                  + "|(?:i['’]?m |i am )?not sure|(?:i )?(?:don['’]?t|do not) know)[.!?]*)$",
              "")
          .keeping(List.of());

  /** Words that say nothing about the answer. */
  private static final String FILLER =
      "i|im|id|we|you|he|she|they|it|its|itll|that|thats|this|there|theres|a|an|the|my|think"
          + "|thinks|guess|believe|expect|suppose|bet|maybe|probably|perhaps"
          + "|surely|obviously|hm+|um+|uh|oh|well|so|just|still|again|now|also|too|then|and|of"
          + "|course|is|are|am|was|be|will|would|should|must|says?|gets?|gives?|returns|shows"
          + "|prints|answers?|comes?|back|with|as|to|for|status|code|http|text|body|string|json"
          + "|list|names?|page|handler|route|rule|function|hook|cookie|header|app|flask|web|py"
          + "|server|browser|request|response|result|please|likely|definitely|certainly|absolutely"
          + "|actually|really|could|might|can|does|do|going|gonna|some|like|same";

  private static final String NOT =
      "not|never|cannot|(?:is|are|was|do|does|did|wo|would|should|ca)nt";

  /** What follows one of these is not the answer. */
  private static final String DENIAL = NOT + "|instead of|than|beats|over|before|at (?:least|most)";

  /** The fillers that are also commands of the REPL. */
  private static final String COMMAND = "again|back|expect|response";

  /** An answer begins with its meaning or with one of these words. "why home" is a command. */
  private static final String OPENING =
      "(?!" + COMMAND + ")(?:" + FILLER + "|" + NOT + "|yes|no|but|only|exactly)";

  private static final String REQUEST =
      "^(?:get|head|post|put|patch|delete|options) +(?:/|https?:)[^ ]*(?: +-|$)";

  private static final List<String> NUMBERS =
      List.of(
          "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten");

  /** Such as "200 (it works)" or "401 as a stranger". */
  private static final Pattern OFFERED_STATUS =
      Pattern.compile("\\b([1-5]\\d\\d)\\b(?: \\(([^()]+)\\)| as (.+?)(?=[,.?]| or |$))?");

  private Answers() {}

  public static boolean isNoGuess(String guess) {
    return NO_GUESS.apply(guess.strip()).isEmpty();
  }

  /** "yes", "no", or null if the text is neither. */
  public static @Nullable String yesOrNo(String text) {
    String said = yesOrNoAbout("").apply(text.strip());
    return said.isEmpty() ? null : said;
  }

  /** The words of a sentence, without paths, doubts and reasons. */
  private static Rules sentence() {
    return new Rules()
        .refuse("^[\\s\\S]{500}|anything but|" + REQUEST)
        .replace("(?<![^ ])/[^ ,]*", " ")
        .intoWords()
        .drop("not sure(?: but)?|(?:dont|do not) know(?: but)?|(?:because|since) [^,]*[^, ]");
  }

  /** Ends a reading that must find one meaning, which has the given form. */
  private static Rules theOne(Rules rules, String meaning, String openings) {
    return rules
        .refuse("^ (?:, )?(?!(?:,|" + meaning + "|" + openings + "|" + OPENING + ") )[^,]")
        .drop(denied(meaning))
        .drop("(?!(?:" + meaning + ") )[^ ]+")
        .drop("([^ ]+)(?= \\1 )")
        .refuse("[^ ] [^ ]")
        .replace(" ", "");
  }

  private static String denied(String meaning) {
    return "(?:%s) (?:(?:%s) )*%3$s(?: n?or %3$s)*".formatted(DENIAL, FILLER, meaning);
  }

  static Rewriting yesOrNoAbout(String subject) {
    String happens =
        "runs?|running|ran|calls?|called|executed|executes|reach(?:es|ed)?|sets|(?<!^ )set|sent|sends|written";
    String stopped = "skip(?:s|ped)?|blocked|stopped";
    Rules rules =
        sentence()
            .read("but|so(?= yes| no )", ",")
            .read("y|yes+|yeah?|yep|yup|ya|no doubt", "#1")
            .read("n|no+|nope|nah|false|(?:" + NOT + ") think so", "#0")
            // A plain yes or no at the start decides.
            .refuse(" or (?:#[01]|not) |^ #([01]) (?!#\\1)#. $")
            .replace("(?<=^ #[01] ).+", "")
            .read(name(subject), "it")
            .read("(?:" + NOT + ") (?:(?:be|get) )?(?:" + stopped + ")", "#1")
            .read("(?:" + NOT + "|#0|nothing|none|" + stopped + ")(?: [^,]*[^, ])?", "#0")
            // "It does" says yes, unless its clause goes on to say no.
            .read(
                ("(?:%s|sure|true|certainly|definitely|absolutely|always|of course|think so|correct"
                        + "|(?:does|will|should|is|be|gets|has)(?= (?:one |a cookie )?(?:,|$)))(?![^,]* #0)")
                    .formatted(happens),
                "#1")
            // The first clause that answers decides, unless it is about something else.
            .drop(
                "(?<=^ |, )(?:(?:(?:%s) )*(?!(?:%1$s|,|#.) )[^ ]|[^,]* instead)[^,]*?(?= ,| $)"
                    .formatted(FILLER))
            .replace("(?<=#[01] )[^,#]*,.*", "");
    return choices(theOne(rules, "#[01]", ","), List.of("no", "yes"));
  }

  static Rewriting status(String question) {
    Map<String, String> phrases = new LinkedHashMap<>();
    List<String> offered = new ArrayList<>();
    OFFERED_STATUS
        .matcher(question)
        .results()
        .forEach(
            offer -> {
              offered.add(offer.group(1));
              String words = offer.group(2) != null ? offer.group(2) : offer.group(3);
              if (words != null && !words(words).isEmpty()) {
                phrases.put(
                    String.join(" ", words(words)).replaceFirst("^(?:it|an?|the) ", ""),
                    offer.group(1));
              }
            });
    IntStream.range(200, 600)
        .mapToObj(code -> words(Phrases.status(code)))
        .filter(line -> line.size() > 1)
        .sorted(Comparator.comparing(line -> -line.size()))
        .forEach(
            line ->
                phrases.putIfAbsent(String.join(" ", line.subList(1, line.size())), line.get(0)));
    String fails = "fails?|failed|failure|errors?|breaks|crash(?:es)?";
    String works = "works?|worked|working|success(?:ful)?|succeeds?|fine|okay";
    String code = "[1-5][0-9][0-9]";
    Rules rules =
        sentence()
            .drop(denied(code))
            // A number that was typed gets a mark, since words beside it do not count.
            .replace("(?<= )(?=" + code + " )", "#")
            .replace("(?<=#" + code + " )[^#]+", "")
            .read(
                "no (?:such )?(?:route|page)|(?:doesnt|does not) exist|(?:" + NOT + ") be found",
                "404")
            .read("(?<!^ )(?<!not )found", "it") // "It is found" does not mean 302.
            .read("(?<!method )not allowed|wrong method", only(offered, "405", ""))
            .read("(?:" + NOT + ") (?:be )?(?:ok|" + works + ")", only(offered, "[45]..", ""))
            .read("(?:no|" + NOT + ") (?:an? )?(?:" + fails + ")", only(offered, "2..", "200"));
    phrases.forEach(rules::read);
    rules
        .read("unauthorised", "401")
        .read("(?:server|internal) error|crash(?:es)?|(?:throws (?:an )?)?exception", "500")
        .read(works, only(offered, "2..", "200"))
        .read(fails, only(offered, "[45]..", ""))
        .read("redirect(?:s|ed)?", only(offered, "3..", ""))
        .read(code + "(?=.*#)", "it")
        .replace("#", "");
    return theOne(rules, code, "vague|[^ ]+ (?:gives|returns|answers|sends)").keeping(List.of());
  }

  /** What a word like "error" means: the one such status that the question offers. */
  private static String only(List<String> offered, String kind, String ifNoneIs) {
    List<String> fitting = offered.stream().filter(code -> code.matches(kind)).distinct().toList();
    String meant = fitting.isEmpty() ? ifNoneIs : fitting.size() == 1 ? fitting.get(0) : "";
    return meant.isEmpty() ? "vague" : meant;
  }

  static Rewriting count(String subject) {
    Rules rules =
        digits(sentence())
            .replace("(?<=[0-9])x(?= )|(?<= )0+(?=[0-9])", "")
            .read("once", "1")
            .read("twice", "2")
            .read("thrice", "3")
            .read("none|no times|not at all|not even 1|(?:never|skipped)(?!.* [0-9])", "0")
            .read("(?:" + NOT + ")(?: run| called)?(?= (?:,|$))", "0");
    return theOne(rules, "[0-9]{1,6}", name(subject) + "|runs").keeping(List.of());
  }

  private static Rules digits(Rules rules) {
    NUMBERS.forEach(number -> rules.read(number, Integer.toString(NUMBERS.indexOf(number))));
    return rules;
  }

  static Rewriting route(List<String> routes) {
    List<String> names = Stream.concat(routes.stream(), Stream.of("none")).distinct().toList();
    Rules rules =
        numbered(sentence(), names)
            .drop("#[0-9]+ (?:(?:is|does|will|gets) )?(?:" + NOT + "|skipped|loses|off)")
            .read(
                "no(?! , #| #)|nothing|nobody|noone|neither|not found|40[45]",
                "#" + names.indexOf("none"));
    return choices(theOne(rules, "#[0-9]+", "(?!)"), names);
  }

  /** Each option is given by its number, its name, or the beginning of its name. */
  static Rewriting order(List<String> options) {
    Rules rules =
        numbered(
            sentence().replace("(?<= [0-9]{1,9})(?=[0-9]+ )", options.size() < 10 ? " " : ""),
            options);
    String joiners =
        FILLER
            + "|first|second|third|last|lastly|finally|next|before|after that|afterwards"
            + "|followed by|at|end|order|runs?|starts";
    for (int i = 0; i < options.size(); i++) {
      rules.read(beginnings(options.get(i), options, joiners), "#" + i);
    }
    // Where every name has a number before it, the names count: "1. open 2. home".
    rules.drop(
        "[0-9](?= (?:, )?#[0-9]+ (?:(?:, )?[0-9] (?:, )?#[0-9]+ )*$)(?<=^ .|#[0-9] .|#[0-9] , .)");
    for (int i = 0; i < options.size(); i++) {
      rules.read(Integer.toString(i + 1), "#" + i);
    }
    rules
        .refuse("#.*#.* first | last .*#.*#| third .* second |^ (?:next|" + COMMAND + ") ")
        .drop(",|" + joiners)
        .drop("(#[0-9]+)(?= \\1 )")
        .refuse(" [^# ]| (#[0-9]+) .*\\1 ")
        .replace("^ | $", "");
    return choices(rules, options);
  }

  /** The beginnings that no other option has, and that are no words of their own. */
  private static String beginnings(String option, List<String> options, String joiners) {
    String whole = String.join("", words(option));
    return IntStream.rangeClosed(1, whole.length())
        .filter(end -> !Character.isHighSurrogate(whole.charAt(end - 1)))
        .mapToObj(end -> whole.substring(0, end))
        .filter(start -> !start.matches(joiners + "|[0-9]+"))
        .filter(
            start ->
                options.stream()
                        .filter(one -> String.join("", words(one)).startsWith(start))
                        .count()
                    == 1)
        .collect(joining("|", "(?!)|", ""));
  }

  /** The longest name goes first, since it may hold a shorter one. */
  private static Rules numbered(Rules rules, List<String> names) {
    names.stream()
        .filter(name -> name.codePoints().anyMatch(Character::isLetter))
        .sorted(Comparator.comparing(name -> -name.length()))
        .forEach(name -> rules.read(name(name), "#" + names.indexOf(name)));
    return rules;
  }

  private static Rewriting choices(Rules rules, List<String> names) {
    for (int i = 0; i < names.size(); i++) {
      rules.replace("(?<![^ ])#" + i + "(?![^ ])", names.get(i));
    }
    return rules.keeping(names);
  }

  /** So that byName, by_name and "by name" are the same. */
  private static String name(String name) {
    List<String> parts = words(name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " "));
    return parts.isEmpty() ? "(?!)" : String.join(" ?", parts);
  }

  /** Any text may be a body, except one that only says what it is not, or offers two. */
  static Rewriting body(String question) {
    String asked = "(?:" + wordsOf(question) + ")";
    return new Rules()
        .refuse(REQUEST)
        .refuse("^(?:it )?(?:does ?n|wo ?n|will n)[o'’]?t say (?!.*(?:,| but | says ))")
        .refuse("^(?:it(?:['’]?s| is) )?not " + asked + "[.!]?$")
        .refuse("^" + asked + " or " + asked + "[.?]?$")
        .keeping(List.of());
  }

  /** Leaves the true body of any guess that has its words, in order, and says nothing else. */
  static Rewriting sameAs(String body, String question) {
    List<String> words = words(body);
    if (words.isEmpty() || words.size() > 100) {
      return new Rules().keeping(List.of());
    }
    List<String> wanted =
        words.stream()
            .map(word -> NUMBERS.contains(word) ? Integer.toString(NUMBERS.indexOf(word)) : word)
            .toList();
    String filler =
        "(?:(?:" + FILLER + "|first|inside|outside|exactly|only|[1-5][0-9][0-9](?: ok)?) )*";
    String label = "(?:(?!(?:or|%s) )[^ ]+ ){1,3}(?:is|says)".formatted(NOT);
    String source = "(?:from (?:(?!(?:or|%s) )[^ ]+ ){1,3})?".formatted(NOT);
    String between =
        " %s(?:(?:and|but|then|second|inside|outside|number|because) )*(?:%s )?"
            .formatted(source, label);
    List<String> forms = new ArrayList<>(List.of(String.join(between, wanted)));
    forms.add(String.join("", wanted).matches(".*\\p{L}.*") ? String.join("", wanted) : "(?!)");
    if (wanted.size() == 2 && wanted.get(0).equals(wanted.get(1))) {
      forms.add("both " + filler + wanted.get(0));
      forms.add(wanted.get(0) + " (?:twice|(?:both|2) times|(?:for|in) both)");
    } else if (String.join(" ", wanted).matches("\\p{L}+ [0-9]+")) {
      forms.add(wanted.get(1)); // Of "visit 2", the number is what there is to guess.
    } else if (body.equals(EMPTY_BODY)) {
      forms.add("nothing|blank");
    } else if (wanted.equals(List.of("nobody"))) {
      forms.add("no 1|noone");
    }
    String says = "says?|gets|gives|returns|shows|prints|answers|sees|thinks?|is|are|will|would";
    String subject = "(?:(?:(?!(?:%s|or|no|%s) )[^ ]+ )+(?:%1$s) )?".formatted(says, NOT);
    String rival = "(?:(?:" + wordsOf(question + " " + body) + "|[0-9]+) )+";
    String denied = "(?:it (?:%s|does not|is not) (?:say )?|not )%s(?:but )+".formatted(NOT, rival);
    String aside =
        source + "(?:(?:because|since) .*|(?:but )?(?:not|instead of|rather than) " + rival + ")?";
    return digits(new Rules().refuse("^[\\s\\S]{1000}").intoWords())
        .read(",(?<=^ (?:not|it [a-z]{2,6} not|it [a-z]{2,4}nt) [^,]{1,40},)", "but")
        // A new clause gives a reason: "ann, they share the store".
        .read(
            ",(?= (?:it|its|they|he|she|we|the|there|that|this) )(?![^,]* (?:says?|or) )",
            "because")
        .drop(",")
        .replace(
            "^ (?:%s)?%s%s(?:%s) %3$s%s$"
                .formatted(denied, subject, filler, String.join("|", forms), aside),
            body)
        .keeping(List.of(body));
  }

  private static String wordsOf(String text) {
    return words(text).stream().distinct().collect(joining("|", "(?!)|", ""));
  }

  private static List<String> words(String text) {
    return Stream.of(text.replaceAll("['’]", "").split(NOT_A_WORD, -1))
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }
}
