package dev.reqtrace.tracer.internal.site;

import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.lesson.Lesson;
import dev.reqtrace.tracer.internal.lesson.Markdown;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.renderer.html.HtmlRenderer;

/** A lesson's Markdown as HTML. Tags in it stay text, and nothing in it reaches for the network. */
final class ProseHtml {
  private static final int MAX_IMAGE_BYTES = 4 << 20;
  private static final Pattern IMAGE = Pattern.compile("(?i)[^:]*\\.(png|jpe?g|gif|webp|svg)");

  private final Path folder;
  private final Map<String, String> pageOfFile;
  private final HtmlRenderer renderer =
      HtmlRenderer.builder()
          .extensions(List.of(TablesExtension.create()))
          .escapeHtml(true)
          .sanitizeUrls(true)
          .attributeProviderFactory(context -> this::adjust)
          .build();

  /**
   * Images are in {@code folder}. A link to one of the files named in {@code pageOfFile} leads to
   * its page.
   */
  ProseHtml(Path folder, Map<String, String> pageOfFile) {
    this.folder = folder;
    this.pageOfFile = pageOfFile;
  }

  String of(Node block) {
    for (Node node : Markdown.descendants(block)) {
      if (Lesson.isCommands(node)) {
        node.unlink(); // One inside a list is shown after the list, as it runs.
      } else if (node instanceof Image image && !isBesideTheLesson(image)) {
        Link link = new Link(image.getDestination(), null);
        link.appendChild(new org.commonmark.node.Text("Image: " + Markdown.plain(image)));
        image.insertAfter(link);
        image.unlink();
      }
    }
    return renderer.render(block);
  }

  private boolean isBesideTheLesson(Image image) {
    return IMAGE.matcher(image.getDestination()).matches()
        && !image.getDestination().matches("[/~].*");
  }

  private void adjust(Node node, String tag, Map<String, String> attributes) {
    if (node instanceof Link link) {
      String page = pageOfFile.get(link.getDestination().replaceFirst("^\\./", ""));
      attributes.computeIfPresent("href", (name, href) -> page == null ? href : page + ".html");
    } else if (node instanceof Image image) {
      String name = image.getDestination();
      String type =
          name.substring(name.lastIndexOf('.') + 1)
              .toLowerCase(Locale.ROOT)
              .replace("jpg", "jpeg")
              .replace("svg", "svg+xml");
      byte[] bytes = Disk.read(Disk.path(folder, name.replace("%20", " ")), MAX_IMAGE_BYTES);
      attributes.put(
          "src", "data:image/" + type + ";base64," + Base64.getEncoder().encodeToString(bytes));
    } else if (tag.equals("pre")) {
      attributes.put("tabindex", "0"); // It may scroll sideways.
    }
  }
}
