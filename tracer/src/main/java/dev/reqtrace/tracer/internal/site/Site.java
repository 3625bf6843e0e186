package dev.reqtrace.tracer.internal.site;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.reqtrace.tracer.internal.export.ViewerPage;
import dev.reqtrace.tracer.internal.io.Content;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.lesson.Course;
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
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Lessons as a folder of pages that need neither a server nor the network. */
public final class Site {
  private static final String INDEX = "index";
  private static final int SIGNED_WITHIN = 1000;

  private final Map<String, Lesson> pages = new LinkedHashMap<>();
  private final Map<String, Content> files = new LinkedHashMap<>();

  /** Plays every lesson, and throws if one fails. Nothing is written yet. */
  public Site(List<Lesson> lessons, Python python, boolean reveal, Out err) {
    Map<String, String> pageOfFile = new HashMap<>();
    for (Lesson lesson : lessons) {
      String file = String.valueOf(Path.of(lesson.file()).getFileName());
      String page = freeName(file);
      pages.put(page, lesson);
      pageOfFile.putIfAbsent(file, page);
    }
    pages.forEach(
        (page, lesson) -> {
          ProseHtml prose = new ProseHtml(lesson, pageOfFile);
          // The bundled lessons have no secrets, and some are about what a cookie looks like.
          boolean isOpen = reveal || Course.ids().contains(lesson.id());
          TracePages traces = new TracePages(page, Masking.unless(isOpen));
          String main =
              Course.isExercise(lesson.id())
                  ? ExercisePage.of(lesson, prose, traces)
                  : new LessonPage(traces, isOpen).play(lesson, prose, python, err);
          files.put(
              page + ".html", Content.of(Html.page(page, lesson.title(), main, neighbours(page))));
          traces.writeTo(files);
        });
    String theme = ViewerPage.file("theme.css");
    asset(
        "course.css", theme + requireNonNull(Disk.resource("dev/reqtrace/tracer/site/course.css")));
    asset("course.js", requireNonNull(Disk.resource("dev/reqtrace/tracer/site/course.js")));
    asset("traces/viewer.css", ViewerPage.styles());
    asset("traces/viewer.js", ViewerPage.script());
    files.put(
        INDEX + ".html",
        Content.of(Html.page(INDEX, "What a web framework does with a request", index(), "")));
  }

  /** Plain enough for any host, and unlike the others even where case does not count. */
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
        .filter(free -> !free.equals(INDEX) && !pages.containsKey(free))
        .findFirst()
        .orElseThrow();
  }

  private void asset(String name, String text) {
    files.put(name, Content.of("/* Written by " + Html.SIGNATURE + ". */\n" + text));
  }

  private String neighbours(String page) {
    List<String> names = List.copyOf(pages.keySet());
    int at = names.indexOf(page);
    return "<nav aria-label=\"Lessons\">"
        + (at == 0 ? Html.link(INDEX, "All lessons") : link("← ", names.get(at - 1), ""))
        + (at == names.size() - 1 ? "" : link("", names.get(at + 1), " →"))
        + "</nav>";
  }

  private String link(String before, String page, String after) {
    return Html.link(page, before + requireNonNull(pages.get(page)).title() + after);
  }

  private String index() {
    StringBuilder html =
        new StringBuilder(
            """
        <h1>What a web framework does with a request</h1>
        <p>Each lesson asks you to guess, and then shows what really ran. Step through a request with the arrow keys, and watch the pictures move. This browser remembers how far you have come.</p>
        <p>Lines that begin with <code>&gt;</code> are commands of reqtrace, which were run when these pages were made. To type your own, where a lesson says "Your turn", take it with <code>reqtrace learn</code>.</p>
        <ul id="lessons">
        """);
    pages.forEach(
        (page, lesson) -> {
          boolean isExercise = Course.isExercise(lesson.id());
          String lead =
              isExercise
                  ? "Exercise: "
                  : lesson.id().matches("\\d\\d-.*")
                      ? Integer.parseInt(lesson.id().substring(0, 2)) + ". "
                      : "";
          html.append(
              "<li data-page=\""
                  + page
                  + "\""
                  + (isExercise ? " class=\"exercise\">" : ">")
                  + link(lead, page, "")
                  + " <span></span></li>\n");
        });
    return html + "</ul>\n";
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
        if (start.contains(Html.GENERATOR) || start.startsWith("/* Written by " + Html.SIGNATURE)) {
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
