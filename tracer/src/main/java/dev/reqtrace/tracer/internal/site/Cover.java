package dev.reqtrace.tracer.internal.site;

import static java.util.stream.Collectors.joining;

import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.lesson.Lesson;
import dev.reqtrace.tracer.internal.lesson.Markdown;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.commonmark.node.Heading;
import org.commonmark.node.Node;

/**
 * What a site is called, and what its index says before the list of lessons.
 *
 * @param title also what browsers keep progress under, so a new title starts with none
 * @param folder where the introduction's images are
 */
public record Cover(String title, List<Node> introduction, Path folder) {
  private static final String BUNDLED =
      """
      # What a web framework does with a request

      Each lesson asks you to guess, and then shows what really ran. Step through a request with
      the arrow keys, and see how the pictures change.

      To type commands of your own, and to have your exercises checked, take this course in a
      terminal with `reqtrace learn`.
      """;

  public static Cover bundled() {
    return parse(BUNDLED, "", Path.of(""));
  }

  /** From the folder's README.md, or else only the folder's name. */
  public static Cover of(Path folder) {
    Path whole = folder.toAbsolutePath().normalize();
    String name = String.valueOf(whole.getFileName() == null ? whole : whole.getFileName());
    String readme =
        Stream.of("README.md", "Readme.md", "readme.md")
            .map(folder::resolve)
            .filter(Files::isRegularFile)
            .findFirst()
            .map(Disk::readText)
            .orElse("");
    return parse(readme, name, folder);
  }

  public static Cover of(Lesson first) {
    return new Cover(first.title(), List.of(), first.folder());
  }

  public Cover titled(String other) {
    return new Cover(other, introduction, folder);
  }

  private static Cover parse(String markdown, String withoutHeading, Path folder) {
    String title = "";
    List<Node> blocks = new ArrayList<>();
    Node document = Lesson.document(markdown);
    for (Node node = document.getFirstChild(); node != null; node = node.getNext()) {
      if (title.isBlank() && node instanceof Heading) {
        title = Markdown.plain(node);
      } else {
        blocks.add(node);
      }
    }
    return new Cover(title.isBlank() ? withoutHeading : title, blocks, folder);
  }

  /** A README is written for other uses too, so a fault in it does not stop the site. */
  String html(Map<String, String> pageOfFile, Out err) {
    try {
      return introduction.stream().map(new ProseHtml(folder, pageOfFile)::of).collect(joining());
    } catch (UserError e) {
      err.verbatim(Ink.YELLOW, "The README's text is left out of the index: " + e.getMessage());
      return "";
    }
  }
}
