package dev.reqtrace.tracer.internal.explain;

import dev.reqtrace.app.events.Source;
import dev.reqtrace.app.internal.report.Code;
import dev.reqtrace.app.internal.report.Fact;
import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.trace.Excerpt;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One thing that may answer a question about a request.
 *
 * @param core its central words, by which it is known to have been said already
 * @param weight how unusual it is, from 0 to 10
 * @param topics the words of a question that it would answer
 * @param place the line to look at
 * @param span the row that it is about
 */
public record Finding(
    String text, String core, int weight, Set<String> topics, @Nullable Source place, Span span) {
  /** From this weight up, it is worth telling unasked. */
  public static final int UNUSUAL = 7;

  /** Up to this weight, a fact is told only when a question's words ask for it. */
  public static final int BACKGROUND = 2;

  private static final Pattern SELDOM_READ_BY_A_VIEW =
      Pattern.compile("(?i)csrf|token|captcha|submit|confirm|password_?2|^_");

  /** Its topics are also those of all that the reasons rest on. */
  static Finding of(
      Call.Reasons reasons,
      String core,
      int weight,
      String topics,
      @Nullable Source place,
      Span span) {
    StringJoiner about = new StringJoiner(" ").add(topics);
    reasons.values.forEach(value -> about.add(value.code()));
    reasons.facts.forEach(fact -> about.add(topics(fact)));
    return new Finding(reasons.toString(), core, weight, Topics.of(about.toString()), place, span);
  }

  public static int weight(Fact fact, Trace trace) {
    return fact.is(Code.OTHER_FIELDS_CAME) && mayBeOptional(fact, trace)
        ? 5
        : fact.code().wording().weight;
  }

  /**
   * A field that did not come may be optional, unless another seems to have come in its place: one
   * that is spelled like it, or one in a form that the code which ran never names.
   */
  private static boolean mayBeOptional(Fact missed, Trace trace) {
    List<String> came = Text.words(missed.text("fields").replaceAll("[`,]", ""));
    List<String> code =
        trace.excerpts().stream()
            .flatMap(excerpt -> excerpt.lines().stream())
            .map(Excerpt.Line::text)
            .toList();
    return Spelling.nearest(missed.text("name"), came) == null
        && (!missed.text("place").equals("form")
            || code.stream().noneMatch(line -> line.contains(missed.text("name")))
            || came.stream()
                .filter(name -> !SELDOM_READ_BY_A_VIEW.matcher(name).find())
                .allMatch(name -> code.stream().anyMatch(line -> reads(line, name))));
  }

  private static boolean reads(String line, String field) {
    return Stream.of("'" + field + "'", '"' + field + '"', "." + field).anyMatch(line::contains);
  }

  static String topics(Fact fact) {
    return fact.code().name() + " " + fact.code().wording().topics + " " + fact.arguments();
  }

  Finding from(String request, int age) {
    return new Finding(request + ": " + text, core, weight - age, topics, place, span);
  }
}
