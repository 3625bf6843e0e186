package dev.reqtrace.tracer.internal.site;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.tracer.internal.lesson.Exercise;
import dev.reqtrace.tracer.internal.lesson.Lesson;
import dev.reqtrace.tracer.internal.lesson.Markdown;
import dev.reqtrace.tracer.internal.python.Python;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.commonmark.node.Node;

/** What an exercise's page shows: the broken app, the trace that shows it, and help on request. */
final class ExercisePage {
  record Help(String title, String prose) {}

  private ExercisePage() {}

  static Map<String, Object> values(
      Lesson text, ProseHtml prose, TracePages traces, Python python) {
    Exercise exercise = new Exercise(text);
    Exercise.Failure failure =
        requireNonNull(exercise.check(text.id(), trace -> {}), "an exercise is broken as it ships");
    List<Help> helps =
        Stream.concat(exercise.hints().stream(), Stream.of(exercise.solution()))
            .map(
                help ->
                    new Help(
                        Markdown.plain(help.get(0)), html(help.subList(1, help.size()), prose)))
            .toList();
    return Map.of(
        "id",
        text.id(),
        "symptom",
        html(exercise.symptom(), prose),
        "source",
        exercise.app().sourceAs(exercise.app().simpleName()),
        "failure",
        failure.inWords(),
        "failed",
        traces.add(requireNonNull(failure.trace()), false),
        "helps",
        helps);
  }

  private static String html(List<Node> blocks, ProseHtml prose) {
    return blocks.stream().map(prose::of).collect(joining());
  }
}
