package dev.reqtrace.tracer.internal.site;

import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.events.Source;
import dev.reqtrace.tracer.internal.commands.Statements;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.lesson.Course;
import dev.reqtrace.tracer.internal.lesson.Exercise;
import dev.reqtrace.tracer.internal.lesson.Failure;
import dev.reqtrace.tracer.internal.lesson.Lesson;
import dev.reqtrace.tracer.internal.lesson.LessonRunner;
import dev.reqtrace.tracer.internal.lesson.Markdown;
import dev.reqtrace.tracer.internal.lesson.OwnFramework;
import dev.reqtrace.tracer.internal.lesson.Repair;
import dev.reqtrace.tracer.internal.lesson.TeachersApp;
import dev.reqtrace.tracer.internal.load.Bundled;
import dev.reqtrace.tracer.internal.mask.Masking;
import dev.reqtrace.tracer.internal.mask.Secrets;
import dev.reqtrace.tracer.internal.python.Python;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.view.Listing;
import dev.reqtrace.tracer.trace.Excerpt;
import dev.reqtrace.tracer.trace.Trace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an exercise's page shows: the task, the app, what goes wrong, and help on request. */
record ExercisePage(
    Exercise exercise, ProseHtml prose, TracePages traces, Python python, boolean reveal, Out err) {

  private static final int MAX_FILES = 12;

  /** A section that stays closed until the reader asks for it. */
  record Help(String title, List<Map<String, Object>> parts) {}

  /** One of the app's files. Its language is a name that Prism knows. */
  record Code(String name, String text, String language) {
    Code(String name, String text) {
      this(name, text, name.replaceFirst(".*\\.", "").replace("py", "python"));
    }
  }

  Map<String, Object> values() {
    Lesson text = exercise.text();
    TeachersApp own = TeachersApp.of(text);
    Map<String, Object> values = new HashMap<>();
    values.put("name", own == null ? text.id() : Path.of(text.id()).getFileName());
    values.put("task", parts(exercise.briefing(), own));
    if (Course.isBuildStep(text.id())) {
      values.put("source", Bundled.named(text.id()).sourceOnOwnFramework());
      values.put("start", OwnFramework.before(text.id()));
    } else {
      putTheBrokenApp(own, values);
    }
    values.put(
        "helps",
        Stream.concat(
                exercise.hints().stream(), Stream.of(exercise.solution(), exercise.afterwards()))
            .filter(section -> !section.isEmpty())
            .map(
                section ->
                    new Help(
                        Markdown.plain(((Lesson.MarkdownBlock) section.get(0)).node()),
                        parts(section.subList(1, section.size()), own)))
            .toList());
    return values;
  }

  private void putTheBrokenApp(@Nullable TeachersApp own, Map<String, Object> values) {
    Lesson text = exercise.text();
    String app = own == null ? text.id() : own.spec();
    Failure failure =
        new Repair(exercise, text.folder(), app, List.of(), python.of(app, text.folder())).check();
    Trace trace = failure == null ? null : failure.trace();
    if (failure == null || trace == null) {
      err.verbatim(
          Ink.YELLOW,
          text.file()
              + ": its page shows no failing request, because "
              + (failure == null ? "the check passes already." : "of this: " + failure.words()));
      return;
    }
    Secrets secrets = new Secrets();
    secrets.addAllOf(trace);
    values.put("failure", reveal ? failure.words() : secrets.mask(failure.words()));
    values.put("failed", traces.add(trace, false));
    if (own == null) {
      String name = Bundled.named(app).simpleName();
      values.put("files", List.of(new Code(name + ".java", Bundled.named(app).sourceAs(name))));
    } else {
      values.put(
          "files",
          own.sources().stream()
              .limit(MAX_FILES)
              .map(file -> new Code(own.folder().relativize(file).toString(), masked(file, trace)))
              .toList());
    }
  }

  /** A whole file is masked as the trace's own pieces of source are. */
  private String masked(Path file, Trace trace) {
    List<String> text = Disk.readText(file).lines().toList();
    Excerpt whole =
        new Excerpt(new Source(String.valueOf(file.getFileName()), 1), Listing.numbered(text));
    Trace withFile =
        new Trace(
            trace.id(),
            trace.app(),
            trace.dialect(),
            trace.startedAt(),
            trace.request(),
            trace.response(),
            trace.root(),
            trace.registered(),
            List.of(whole));
    return Masking.unless(reveal).apply(withFile).excerpts().get(0).lines().stream()
        .map(Excerpt.Line::text)
        .collect(joining("\n"));
  }

  /** A section is played as a small lesson. A teacher's commands are for the teacher's app. */
  private List<Map<String, Object>> parts(List<Lesson.Part> section, @Nullable TeachersApp own) {
    Lesson text = exercise.text();
    List<Lesson.Part> parts = new ArrayList<>(section);
    int at = (int) section.stream().takeWhile(part -> part.statements().isEmpty()).count();
    Statements.Statement first = at < section.size() ? section.get(at).statements().get(0) : null;
    if (own != null && first != null && !LessonRunner.begins(first, "load")) {
      parts.add(at, new Lesson.Commands(Statements.split("load " + own.spec(), first.line())));
    }
    Lesson small = new Lesson(text.id(), text.file(), text.folder(), text.title(), parts);
    return new LessonPage(traces, reveal).play(small, prose, python, err);
  }
}
