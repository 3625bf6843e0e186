package dev.reqtrace.tracer.internal.site;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.tracer.internal.lesson.Exercise;
import dev.reqtrace.tracer.internal.lesson.Lesson;
import dev.reqtrace.tracer.internal.lesson.Markdown;
import java.util.List;
import java.util.stream.Stream;
import org.commonmark.node.Node;

/**
 * An exercise as the body of a page: the broken app, the trace that shows it, and help on request.
 */
final class ExercisePage {
  private ExercisePage() {}

  static String of(Lesson text, ProseHtml prose, TracePages traces) {
    Exercise exercise = new Exercise(text);
    StringBuilder html = new StringBuilder();
    exercise.symptom().forEach(block -> html.append(prose.of(block)));
    html.append(Html.pre("code", exercise.app().sourceAs(exercise.app().simpleName())));
    Exercise.Failure failure =
        requireNonNull(exercise.check(text.id(), trace -> {}), "an exercise is broken as it ships");
    html.append("<p>" + Html.text(failure.inWords()) + "</p>\n")
        .append(traces.add(requireNonNull(failure.trace()), false));
    html.append(
        "<p>Work out the cure, then compare. To have your own checked, run <code>reqtrace learn "
            + text.id()
            + "</code>.</p>\n");
    for (List<Node> help :
        Stream.concat(exercise.hints().stream(), Stream.of(exercise.solution())).toList()) {
      html.append(
          Html.details(
              "help",
              Markdown.plain(help.get(0)),
              false,
              help.stream().skip(1).map(prose::of).collect(joining())));
    }
    return html
        + "<p><label><input id=\"solved\" type=\"checkbox\"> I have solved it</label></p>\n";
  }
}
