package dev.reqtrace.tracer.internal.site;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.reqtrace.tracer.internal.export.ViewerPage;
import dev.reqtrace.tracer.internal.io.Content;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.lesson.Course;
import dev.reqtrace.tracer.internal.lesson.Exercise;
import dev.reqtrace.tracer.internal.lesson.Lesson;
import dev.reqtrace.tracer.internal.mask.Masking;
import dev.reqtrace.tracer.internal.python.Python;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lessons as a folder of pages that need neither a server nor the network. */
public final class Site {
  /** Near the top of every file of a site. No file without it is replaced. */
  private static final String SIGNATURE = "reqtrace course";

  static final String GENERATOR = "<meta name=\"generator\" content=\"" + SIGNATURE + "\">\n";
  private static final int SIGNED_WITHIN = 1000;
  private static final String INDEX = "index";

  /** What a link to a page needs to know of it. */
  record Page(String name, String title, @Nullable Integer number, boolean isExercise) {}

  private final String title;
  private final Templates templates = new Templates();
  private final List<Page> pages = new ArrayList<>();
  private final Map<String, Content> files = new LinkedHashMap<>();

  /** Plays every lesson, and throws if one fails. Nothing is written yet. */
  public Site(Cover cover, List<Lesson> lessons, Python python, boolean reveal, Out err) {
    title = cover.title();
    Map<String, String> pageOfFile = new HashMap<>();
    for (Lesson lesson : lessons) {
      String file = String.valueOf(Path.of(lesson.file()).getFileName());
      String name = freeName(file);
      Integer number =
          lesson.id().matches("\\d\\d-.*") ? Integer.valueOf(lesson.id().substring(0, 2)) : null;
      pages.add(new Page(name, lesson.title(), number, Exercise.isOne(lesson)));
      pageOfFile.putIfAbsent(file, name);
    }
    for (int i = 0; i < pages.size(); i++) {
      Lesson lesson = lessons.get(i);
      Page page = pages.get(i);
      ProseHtml prose = new ProseHtml(lesson.folder(), pageOfFile);
      // The bundled lessons have no secrets, and some are about what a cookie looks like.
      boolean isOpen = reveal || Course.ids().contains(lesson.id());
      TracePages traces = new TracePages(page.name, Masking.unless(isOpen));
      if (page.isExercise) {
        fill(
            page,
            "exercise",
            new ExercisePage(Exercise.of(lesson), prose, traces, python, isOpen, err).values());
      } else {
        fill(
            page,
            "lesson",
            Map.of("parts", new LessonPage(traces, isOpen).play(lesson, prose, python, err)));
      }
      traces.writeTo(files);
    }
    String theme = ViewerPage.file("theme.css");
    asset(
        "course.css", theme + requireNonNull(Disk.resource("dev/reqtrace/tracer/site/course.css")));
    asset("course.js", requireNonNull(Disk.resource("dev/reqtrace/tracer/site/course.js")));
    asset("prism.js", Highlighter.script());
    asset("traces/viewer.css", ViewerPage.styles());
    asset("traces/viewer.js", ViewerPage.script());
    fill(
        new Page(INDEX, title, null, false),
        "index",
        Map.of("lessons", pages, "introduction", cover.html(pageOfFile, err)));
  }

  /** A file name that any web host accepts, and that differs from the others in more than case. */
  private String freeName(String file) {
    String stem =
        Text.take(
                file.replaceFirst("\\.[^.]*$", "")
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[^a-z0-9_]+", "-"),
                60)
            .replaceAll("^-|-$", "");
    String name = stem.isEmpty() ? "lesson" : stem;
    return Stream.concat(Stream.of(name), Stream.iterate(2, n -> n + 1).map(n -> name + "-" + n))
        .filter(free -> !free.equals(INDEX))
        .filter(free -> pages.stream().noneMatch(page -> page.name.equals(free)))
        .findFirst()
        .orElseThrow();
  }

  private void asset(String name, String text) {
    files.put(name, Content.of("/* Written by " + SIGNATURE + ". */\n" + text));
  }

  private void fill(Page page, String template, Map<String, Object> own) {
    Map<String, Object> values = new HashMap<>(own);
    values.put("generator", GENERATOR);
    values.put("site", title);
    values.put("page", page);
    int at = pages.indexOf(page);
    values.put("previous", at > 0 ? pages.get(at - 1) : null);
    values.put("next", at + 1 < pages.size() ? pages.get(at + 1) : null);
    files.put(page.name + ".html", templates.fill(template, values));
  }

  /** Writes nothing if a file that is not from an earlier site is in the way. */
  public void writeTo(Path folder) {
    files.keySet().forEach(name -> refuseOthersWork(folder.resolve(name)));
    Disk.makeFolder(folder.resolve("traces"));
    files.forEach((name, content) -> Disk.write(folder.resolve(name), content));
  }

  private static void refuseOthersWork(Path file) {
    if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    if (Files.isRegularFile(file)) {
      try (InputStream in = Files.newInputStream(file)) {
        String start = new String(in.readNBytes(SIGNED_WITHIN), UTF_8);
        if (start.contains(GENERATOR) || start.startsWith("/* Written by " + SIGNATURE)) {
          Disk.refuseReadOnly(file);
          return;
        }
      } catch (IOException e) {
        throw UserError.of("replace", file, e);
      }
    }
    throw new UserError(
        file + " is not from an earlier site, so nothing was written; choose another folder");
  }
}
