package dev.reqtrace.tracer.internal.lesson;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.tracer.internal.commands.Statements;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.text.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;

/**
 * A Markdown file whose {@code reqtrace} blocks hold commands.
 *
 * @param id what progress is kept under
 * @param file its name in messages
 * @param folder what its paths are relative to
 * @param title its first heading
 * @param parts in order
 */
public record Lesson(String id, String file, Path folder, String title, List<Part> parts) {
  private static final int MAX_NESTING = 50;

  /** The most that parsing needs, which is for Markdown that is all markup. */
  private static final int HEAP_BYTES_PER_CHARACTER = 250;

  private static final Pattern INVITATION = Pattern.compile("(^|[.?!] )Your [Tt]urn\\b");

  /** Something to read, to run, or to try. */
  public sealed interface Part {
    default List<Statements.Statement> statements() {
      return List.of();
    }
  }

  /** One block of Markdown. */
  public record MarkdownBlock(Node node) implements Part {}

  public record Commands(List<Statements.Statement> statements) implements Part {}

  /**
   * Commands for the learner to type, from a {@code your-turn} block. There are none where the
   * prose says "Your turn" and no such block follows.
   */
  public record YourTurn(List<Statements.Statement> statements) implements Part {
    /** What the learner is shown: all but the {@code expect} lines. */
    public List<String> suggestions() {
      return statements.stream()
          .filter(statement -> !LessonRunner.begins(statement, "expect"))
          .map(Statements.Statement::text)
          .toList();
    }

    List<String> lines(Style style) {
      return suggestions().stream()
          .flatMap(command -> style.hang("  ", Ink.PLAIN, command, Ink.CYAN).stream())
          .toList();
    }
  }

  public static Lesson fromFile(Path file) {
    String markdown = Disk.readText(file);
    if (markdown.length() > Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_CHARACTER) {
      throw new UserError(
          file
              + " is over the limit of what fits in Java's memory; give Java more, for example with REQTRACE_JAVA_OPTS=-Xmx2g");
    }
    Path whole = file.toAbsolutePath().normalize();
    Lesson lesson =
        parse(whole.toString(), file.toString(), requireNonNull(whole.getParent()), markdown);
    if (lesson.commands().isEmpty()) {
      throw new UserError(
          file + " is not a lesson: it has no ```reqtrace block with a command in it");
    }
    return lesson;
  }

  /** Any Markdown, read as a lesson's is. */
  public static Node document(String markdown) {
    return Parser.builder()
        .extensions(List.of(TablesExtension.create()))
        .includeSourceSpans(IncludeSourceSpans.BLOCKS)
        .maxOpenBlockParsers(MAX_NESTING)
        .build()
        .parse(markdown);
  }

  static Lesson parse(String id, String file, Path folder, String markdown) {
    Node document = document(markdown);
    List<Part> parts = new ArrayList<>();
    String title = null;
    boolean isTurnOpen = false;
    for (Node node = document.getFirstChild(); node != null; node = node.getNext()) {
      if (title == null && node instanceof Heading) {
        title = Markdown.plain(node);
      }
      if (!isCommands(node)) {
        parts.add(new MarkdownBlock(node));
      }
      isTurnOpen |= INVITATION.matcher(Markdown.plain(node)).find();
      for (Node inner : Markdown.descendants(node)) { // Also those inside a list or a quotation.
        if (isCommands(inner)) {
          parts.add(commands((FencedCodeBlock) inner));
          isTurnOpen = false;
        }
      }
      if (isTurnOpen && !goesOn(node)) {
        parts.add(new YourTurn(List.of()));
        isTurnOpen = false;
      }
    }
    return new Lesson(id, file, folder, requireNonNullElse(title, file), parts);
  }

  /** Whether the next block belongs with this one, as a list does with the sentence before it. */
  private static boolean goesOn(Node node) {
    Node next = node.getNext();
    return next != null
        && !(next instanceof Heading)
        && !isFence(next, "reqtrace")
        && (node instanceof Heading || !(next instanceof Paragraph));
  }

  /** Whether this is a {@code reqtrace} or a {@code your-turn} block. */
  public static boolean isCommands(Node node) {
    return isFence(node, "reqtrace") || isFence(node, "your-turn");
  }

  private static boolean isFence(Node node, String info) {
    return node instanceof FencedCodeBlock block
        && Text.firstWord(block.getInfo()).word().equalsIgnoreCase(info);
  }

  private static Part commands(FencedCodeBlock block) {
    int fence = block.getSourceSpans().get(0).getLineIndex() + 1;
    List<Statements.Statement> statements = Statements.split(block.getLiteral(), fence + 1);
    return isFence(block, "reqtrace") ? new Commands(statements) : new YourTurn(statements);
  }

  /** The lesson's own commands in order, without those that it suggests. */
  public List<Statements.Statement> commands() {
    return commands(parts);
  }

  static List<Statements.Statement> commands(List<Part> parts) {
    return parts.stream()
        .filter(Commands.class::isInstance)
        .flatMap(part -> part.statements().stream())
        .toList();
  }

  /** What these commands load, as {@code load} takes it. */
  static Stream<String> loadedBy(List<Statements.Statement> commands) {
    return commands.stream()
        .filter(command -> LessonRunner.begins(command, "load"))
        .map(command -> Text.firstWord(command.text()).rest());
  }

  /** The apps that it names, in suggestions too, and an exercise's app beside the file. */
  public Stream<String> apps() {
    return Stream.concat(
        Stream.ofNullable(Exercise.isOne(this) ? TeachersApp.of(this) : null)
            .map(TeachersApp::spec),
        parts.stream().flatMap(part -> loadedBy(part.statements())));
  }
}
