package dev.reqtrace.tracer.internal.terminal;

import dev.reqtrace.tracer.internal.commands.Command;
import dev.reqtrace.tracer.internal.commands.Interpreter;
import dev.reqtrace.tracer.internal.commands.Statements;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.text.Style;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.EOFError;
import org.jline.reader.Highlighter;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;
import org.jline.reader.impl.DefaultParser;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStringBuilder;
import org.jline.utils.AttributedStyle;
import org.jspecify.annotations.Nullable;

/** Helps with the line as it is typed: completes it, colours it, and knows if it goes on. */
final class LineAssistant implements Parser, Completer, Highlighter {
  private final Parser words = new DefaultParser().escapeChars(new char[0]);
  private final boolean colour;
  private @Nullable Interpreter interpreter;

  LineAssistant(boolean colour) {
    this.colour = colour;
  }

  void follow(Interpreter next) {
    interpreter = next;
  }

  @Override
  public ParsedLine parse(String line, int cursor, ParseContext context) {
    if (context == ParseContext.ACCEPT_LINE && Statements.isUnfinished(line)) {
      throw new EOFError(-1, -1, "the request goes on");
    }
    return words.parse(line, cursor, context);
  }

  /** The line must arrive as it was typed, backslashes and all. */
  @Override
  public boolean isEscapeChar(char c) {
    return false;
  }

  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    if (interpreter == null) {
      return;
    }
    Collection<String> choices;
    try {
      choices = interpreter.choices(line.words().subList(0, line.wordIndex()));
    } catch (UserError e) {
      return; // The app does not load yet, which the command itself will say.
    }
    for (String choice : choices) {
      List<String> values =
          choice.equals(Command.FILES)
              ? files(interpreter.repl().folder, line.word())
              : List.of(choice);
      for (String value : values) {
        boolean whole =
            !value.endsWith(".")
                && !value.endsWith("=")
                && (!value.endsWith("/") || value.equals("/"));
        candidates.add(
            new Candidate(value, Style.PLAIN.safe(value), null, null, null, null, whole));
      }
    }
  }

  private static List<String> files(Path base, String typed) {
    String folder = typed.substring(0, typed.lastIndexOf('/') + 1);
    try (Stream<Path> files = Files.list(Disk.path(base, folder))) {
      return files
          .map(file -> folder + file.getFileName() + (Files.isDirectory(file) ? "/" : ""))
          .filter(name -> name.startsWith(typed) && !name.startsWith(folder + "."))
          .toList();
    } catch (IOException | UserError e) {
      return List.of();
    }
  }

  @Override
  public AttributedString highlight(LineReader reader, String buffer) {
    AttributedStringBuilder line = new AttributedStringBuilder();
    boolean first = true;
    for (String word : buffer.split("(?<=\\s)", -1)) {
      String shown =
          word.endsWith("\n")
              ? Style.PLAIN.safe(word.substring(0, word.length() - 1)) + "\n"
              : Style.PLAIN.safe(word);
      line.styled(colour ? styleOf(word.strip(), first) : AttributedStyle.DEFAULT, shown);
      first &= word.isBlank();
    }
    return line.toAttributedString();
  }

  private AttributedStyle styleOf(String word, boolean first) {
    if (first && interpreter != null && interpreter.knows(word)) {
      return AttributedStyle.BOLD.foreground(AttributedStyle.GREEN);
    }
    if (word.startsWith("/")) {
      return AttributedStyle.DEFAULT.foreground(AttributedStyle.CYAN);
    }
    return word.startsWith("-")
        ? AttributedStyle.DEFAULT.foreground(AttributedStyle.YELLOW)
        : AttributedStyle.DEFAULT;
  }
}
