package dev.reqtrace.tracer.internal.lesson;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;

/**
 * The text of an exercise, by its sections. Each section begins with its heading.
 *
 * @param text the whole file
 * @param task what comes before the other sections
 * @param hints the sections headed Hint
 * @param check the section headed Check, whose commands decide whether it is solved
 * @param solution the section headed Solution
 * @param afterwards the sections after the solution, for a learner who has finished
 */
public record Exercise(
    Lesson text,
    List<Lesson.Part> task,
    List<List<Lesson.Part>> hints,
    List<Lesson.Part> check,
    List<Lesson.Part> solution,
    List<Lesson.Part> afterwards) {

  public static Exercise of(Lesson text) {
    Exercise all =
        new Exercise(
            text,
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>());
    List<Lesson.Part> section = all.task;
    for (Lesson.Part part : text.parts()) {
      if (part instanceof Lesson.MarkdownBlock block
          && block.node() instanceof Heading heading
          && heading.getLevel() > 1) {
        String title = Markdown.plain(heading).toLowerCase(Locale.ROOT);
        if (title.matches("hints?\\b.*")) {
          section = new ArrayList<>();
          all.hints.add(section);
        } else if (title.matches("checks?:?")) {
          section = all.check;
        } else if (title.matches("solution:?")) {
          section = all.solution;
        } else if (heading.getLevel() == 2) {
          section = all.solution.isEmpty() ? all.task : all.afterwards;
        }
      }
      section.add(part);
    }
    return all;
  }

  /** A teacher's file is an exercise if it has a check, a solution, and an app beside it. */
  public static boolean isOne(Lesson text) {
    Exercise exercise = of(text);
    return Course.isExercise(text.id())
        || (!Lesson.commands(exercise.check).isEmpty()
            && !exercise.solution.isEmpty()
            && TeachersApp.of(text) != null);
  }

  /** What the learner reads first. In a build step, that includes the words of the check. */
  public List<Lesson.Part> briefing() {
    Stream<Lesson.Part> rules = check.stream().filter(Lesson.MarkdownBlock.class::isInstance);
    return Course.isBuildStep(text.id()) ? Stream.concat(task.stream(), rules).toList() : task;
  }

  /** The source with each {@code diff} block of the solution applied. Indentation may differ. */
  public String solved(String source) {
    List<String> lines = new ArrayList<>(source.lines().toList());
    for (Lesson.Part part : solution) {
      if (part instanceof Lesson.MarkdownBlock block
          && block.node() instanceof FencedCodeBlock diff) {
        List<String> before = side(diff, "+").stream().map(String::strip).toList();
        int at = Collections.indexOfSubList(lines.stream().map(String::strip).toList(), before);
        if (at < 0) {
          throw new IllegalStateException("the solution of " + text.id() + " does not fit");
        }
        lines.subList(at, at + before.size()).clear();
        lines.addAll(at, side(diff, "-"));
      }
    }
    return String.join("\n", lines) + "\n";
  }

  private static List<String> side(FencedCodeBlock diff, String without) {
    return diff.getLiteral()
        .lines()
        .filter(line -> !line.startsWith(without))
        .map(line -> line.isEmpty() ? line : line.substring(1))
        .toList();
  }
}
