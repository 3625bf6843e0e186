package dev.reqtrace.tracer.internal.explain;

import static java.util.stream.Collectors.joining;

import dev.reqtrace.tracer.internal.facts.Crash;
import dev.reqtrace.tracer.internal.facts.Evidence;
import dev.reqtrace.tracer.internal.facts.Evidence.Function;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.RequestState;
import dev.reqtrace.tracer.internal.facts.RoundTrip;
import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers whatever follows {@code why}: a name, a line, a sentence, or nothing. */
public final class WhyQuestion {
  private static final Pattern PLACE = Pattern.compile("(\\S+\\.(?:py|java|json)):(\\d{1,7})");
  private static final Pattern NOT_THE_SUBJECT =
      Pattern.compile(
          "(?i)\\b(did|does|do|is|was|has|not|never|the|my|a|an|it|i|get|got|run|ran|called|skipped|set|sent|saved|lost|empty)(n['’]?t)?\\b(?![.(])|\\?|\\(\\)");
  private static final Pattern DID_NOT_RUN =
      Pattern.compile(
          "(?i)(not|n['’]?t|never)\\b.*\\b(run|call|execut|fir|trigger|reach|hit|work)|skip|ignor|\\.py:");
  private static final int MAX_SHOWN = 4;
  private static final int PER_WORD = 2;

  private final Trace trace;
  private final Why why;

  /** The same visitor's earlier requests, the latest first. */
  private final List<Trace> earlier;

  private final List<Finding> findings = new ArrayList<>();

  /** How this request, and each that led here, came to redirect. */
  private final List<Finding> redirects = new ArrayList<>();

  /** {@code others} may be any traces: those that led up to this one are looked at too. */
  public WhyQuestion(Trace trace, List<Trace> others) {
    this.trace = trace;
    why = new Why(trace);
    earlier = earlier(trace, others);
    int redirectCount = redirectsTo(trace, earlier).size();
    findings.addAll(Findings.of(trace));
    for (int i = 0; i < earlier.size(); i++) {
      Trace before = earlier.get(i);
      boolean ledHere = i < redirectCount;
      // A request that failed openly was seen to fail. One that seemed to work may be the cause.
      int age = ledHere ? 0 : (before.status() >= 400 ? 4 : trace.status() >= 300 ? 2 : 1) + i / 2;
      String label = label(before, ledHere);
      Findings.of(before).stream()
          .filter(finding -> age == 0 || finding.weight() > 4)
          .forEach(finding -> findings.add(finding.from(label, age)));
      if (ledHere) {
        Findings.ending(before).ifPresent(finding -> redirects.add(0, finding.from(label, 0)));
      }
    }
    Findings.ending(trace).filter(unused -> trace.status() / 100 == 3).ifPresent(redirects::add);
  }

  /** {@code isSure} is false if nothing stood out, so that the lines themselves may tell more. */
  public record Answer(List<Paragraph> paragraphs, boolean isSure) {}

  /** {@code lead} is null for a paragraph that is about no one row. */
  public record Paragraph(String text, @Nullable Lead lead) {}

  /** What a bare {@code why} would point out, the likeliest first. */
  public List<Paragraph> unusual() {
    return best(Set.of(), "", Finding.UNUSUAL, MAX_SHOWN).stream()
        .map(finding -> paragraph("", finding))
        .toList();
  }

  /** Those of the others that the same visitor sent just before, the latest first. */
  public static List<Trace> earlier(Trace trace, List<Trace> others) {
    List<Trace> sameApp =
        others.stream()
            .filter(other -> other.app().equals(trace.app()) && !other.id().equals(trace.id()))
            .toList();
    List<Trace> earlier = new ArrayList<>();
    RoundTrip.leadingTo(trace, sameApp).forEach(trip -> earlier.add(0, trip.trace()));
    return earlier.subList(1, earlier.size());
  }

  /** Those of the {@link #earlier} requests whose redirects led to this one. */
  public static List<Trace> redirectsTo(Trace trace, List<Trace> earlier) {
    int count = 0;
    while (count < earlier.size()
        && redirected(earlier.get(count), count == 0 ? trace : earlier.get(count - 1))) {
      count++;
    }
    return earlier.subList(0, count);
  }

  /** The line of a Python view that chose this request's answer, or else the trace as a whole. */
  public static Lead decision(Trace trace) {
    return Findings.ending(trace)
        .map(ending -> Lead.of(ending, List.of(trace)))
        .orElse(new Lead(trace, 0, null));
  }

  private Paragraph paragraph(String number, Finding finding) {
    List<Trace> all = Stream.concat(Stream.of(trace), earlier.stream()).toList();
    return new Paragraph(number + finding.text(), Lead.of(finding, all));
  }

  private static List<Paragraph> plain(List<String> texts) {
    return texts.stream().map(text -> new Paragraph(text, null)).toList();
  }

  private static String said(List<Paragraph> answer) {
    return answer.stream().map(Paragraph::text).collect(joining(" "));
  }

  /** After a form's post, the request that did the work comes before the page that shows it. */
  public Trace mostTelling() {
    return earlier.stream()
        .limit(1)
        .filter(
            before ->
                RequestState.onlyReads(trace)
                    && !RequestState.onlyReads(before)
                    && before.status() < 400)
        .findFirst()
        .orElse(trace);
  }

  private static boolean redirected(Trace before, Trace next) {
    return before.status() / 100 == 3 && Causes.location(before).equals(Causes.path(next));
  }

  /** How a sentence about an earlier request begins. */
  public static String label(Trace before, boolean ledHere) {
    String request =
        before.request().method() + " " + Style.PLAIN.fit(before.request().target(), 40);
    return ledHere ? "In " + request + ", which led here" : "Earlier, in " + request;
  }

  public Answer answer(String question) {
    String subject = subject(question);
    boolean isOnlyAName =
        (!subject.isEmpty()
                && NOT_THE_SUBJECT.matcher(question).replaceAll("").strip().equals(subject))
            || question.equals(subject);
    List<String> direct = subject.isEmpty() ? List.of() : about(subject);
    if (direct.isEmpty() && question.matches("[\\w.]+")) {
      refuseASlip(question);
    }
    boolean isAboutTheAnswer = subject.matches("status|\\d{3}|session|cookies?");
    boolean didRun =
        !isAboutTheAnswer
            && trace.spans().stream()
                .anyMatch(
                    span ->
                        span.ran() && span.name().equals(subject) && span.step().role() != null);
    if (!direct.isEmpty() && isOnlyAName && !isAboutTheAnswer && !didRun) {
      return new Answer(plain(direct), true);
    }
    Set<String> asked = Topics.of(question);
    // In "why was I sent to the login page?", login is only a word.
    boolean asksWhyNot = !didRun && DID_NOT_RUN.matcher(question).find();
    List<Paragraph> answer =
        new ArrayList<>(
            isOnlyAName || (isAboutTheAnswer && Crash.of(trace) == null) || asksWhyNot
                ? plain(direct)
                : List.of());
    if (isOnlyAName && subject.matches("status|\\d{3}") && trace.status() < 300) {
      return new Answer(plain(direct), true);
    }
    boolean wantsOnlyItsOwn = isOnlyAName && subject.matches("session|cookies?");
    List<Finding> best =
        best(asked, said(answer), Finding.UNUSUAL, MAX_SHOWN).stream()
            .filter(finding -> !wantsOnlyItsOwn || matches(finding, asked) > 0)
            .toList();
    for (int i = 0; i < best.size(); i++) {
      answer.add(
          paragraph(best.size() > 1 && answer.size() == i ? (i + 1) + ". " : "", best.get(i)));
    }
    boolean isSure =
        (answer.size() > best.size() && (isOnlyAName || !isAboutTheAnswer))
            || best.stream().anyMatch(one -> one.weight() >= Finding.UNUSUAL);
    if (answer.isEmpty()) {
      String nothing =
          "Nothing unusual was found in this request"
              + (earlier.isEmpty()
                  ? "."
                  : ", or in the " + (earlier.size() == 1 ? "one" : earlier.size()) + " before it.")
              + (asked.isEmpty() ? "" : " It may still not do what you want.");
      answer.add(new Paragraph(nothing, null));
      answer.addAll(plain(direct.isEmpty() || !didRun ? why.answer("status") : direct));
      best(asked, said(answer), 4, MAX_SHOWN).stream()
          .filter(finding -> matches(finding, asked) > 0)
          .limit(2)
          .forEach(finding -> answer.add(paragraph("", finding)));
    }
    if (!isSure) {
      redirects.stream()
          .filter(one -> !said(answer).contains(one.core()))
          .forEach(one -> answer.add(paragraph("", one)));
    }
    return new Answer(answer, isSure);
  }

  /** The known name that the question is about, or nothing. */
  private String subject(String question) {
    Matcher place = PLACE.matcher(question);
    if (isKnown(question)) {
      return question;
    }
    if (place.find()) {
      return place.group();
    }
    String rest = NOT_THE_SUBJECT.matcher(question).replaceAll("").strip().replaceAll("\\s+", " ");
    return isKnown(rest)
        ? rest
        : Text.words(question.replaceAll("[?,`'\"]|\\(\\)", "")).stream()
            // In a sentence, "load" and "send" are hardly the framework's steps.
            .filter(
                word ->
                    isKnown(word)
                        && trace.spans().stream()
                            .noneMatch(
                                span -> span.name().equals(word) && span.step().source() == null))
            .findFirst()
            .orElse("");
  }

  private boolean isKnown(String name) {
    return name.matches("status|[1-5]\\d\\d|session|cookies?")
        || Why.names(trace).contains(name)
        || trace.registered().stream().anyMatch(one -> Why.isCalled(one, name))
        || !new WhyLine(trace).named(name).isEmpty();
  }

  private void refuseASlip(String word) {
    Set<String> names = new LinkedHashSet<>(Why.names(trace));
    Evidence.of(trace.root()).functions().forEach(function -> names.add(function.name()));
    names.addAll(List.of("status", "session", "cookie"));
    Set<String> asked = Topics.of(word);
    if (Spelling.nearest(word, names) != null
        && findings.stream().noneMatch(finding -> finding.topics().containsAll(asked))) {
      throw new UserError(Spelling.unknown("name", word, names));
    }
  }

  /** From the request that redirected here, if that is the one that came to it. */
  private List<String> about(String name) {
    WhyLine here = new WhyLine(trace);
    Matcher place = PLACE.matcher(name);
    boolean isALine = place.matches() && !Why.names(trace).contains(name);
    int line = isALine ? Integer.parseInt(place.group(2)) : 0;
    List<Function> functions = isALine ? here.holding(place.group(1), line) : here.named(name);
    boolean isRegistered = trace.registered().stream().anyMatch(one -> Why.isCalled(one, name));
    if (isALine && functions.isEmpty()) {
      return List.of(
          Facts.isReal(trace)
              ? name
                  + " is not in a function of the app. Code outside functions runs once, when the file is imported."
              : "Lines are recorded only for a Python app. Ask about a function by its name.");
    }
    boolean isHere = functions.isEmpty() || functions.stream().anyMatch(here::cameNear);
    WhyLine before =
        !isHere && !earlier.isEmpty() && redirected(earlier.get(0), trace)
            ? new WhyLine(earlier.get(0))
            : null;
    if (before != null && functions.stream().anyMatch(before::cameNear)) {
      return functions.stream()
          .map(
              one ->
                  label(earlier.get(0), true)
                      + ": "
                      + (isALine ? before.about(one, line) : before.about(one)))
          .toList();
    }
    if (functions.isEmpty() || isRegistered || name.matches("status|session|cookies?")) {
      return why.answer(name);
    }
    return functions.stream()
        .limit(MAX_SHOWN)
        .map(one -> isALine ? here.about(one, line) : here.about(one))
        .toList();
  }

  private static int matches(Finding finding, Set<String> asked) {
    return (int) Math.min(3, asked.stream().filter(finding.topics()::contains).count());
  }

  /** Without those that an earlier paragraph, or a better finding, already tells. */
  private List<Finding> best(Set<String> asked, String said, int least, int most) {
    ToIntFunction<Finding> score = finding -> finding.weight() + PER_WORD * matches(finding, asked);
    List<Finding> ranked =
        findings.stream()
            .filter(finding -> score.applyAsInt(finding) >= least)
            .sorted(Comparator.comparingInt(score).reversed())
            .limit(50)
            .toList();
    List<Finding> best = new ArrayList<>();
    for (Finding finding : ranked) {
      boolean isSaid =
          said.contains(finding.core())
              || best.stream().anyMatch(better -> better.text().contains(finding.core()));
      int covered =
          IntStream.range(0, best.size())
              .filter(i -> finding.text().contains(best.get(i).core()))
              .findFirst()
              .orElse(-1);
      if (!isSaid && covered >= 0) { // It tells that one too, and what came of it.
        best.set(
            covered, finding.weight() < best.get(covered).weight() ? best.get(covered) : finding);
      } else if (!isSaid
          && (finding.weight() > Finding.BACKGROUND
              || ranked.stream().allMatch(one -> one.weight() < Finding.UNUSUAL))
          && best.size() < most
          && (best.isEmpty()
              || finding.weight() >= Finding.UNUSUAL
              || (matches(finding, asked) > 2 && finding.weight() > 3)
              || score.applyAsInt(finding) + PER_WORD >= score.applyAsInt(best.get(0)))) {
        best.add(finding);
      }
    }
    return best;
  }
}
