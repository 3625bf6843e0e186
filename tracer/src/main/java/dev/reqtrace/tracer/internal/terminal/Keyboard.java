package dev.reqtrace.tracer.internal.terminal;

import dev.reqtrace.tracer.internal.commands.Interpreter;
import dev.reqtrace.tracer.internal.commands.Prompter;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Attributes;
import org.jline.terminal.Terminal;
import org.jline.terminal.impl.DumbTerminal;
import org.jspecify.annotations.Nullable;

/** A real terminal, through JLine: editing, history, and output that does not disturb typing. */
public final class Keyboard implements Prompter, AutoCloseable {
  private final Terminal terminal;
  private final LineReader reader;
  private final LineAssistant assistant;
  private final Style base;
  private final Thread owner = Thread.currentThread();

  /** A command that was begun before the end of a page. The next prompt starts with it. */
  private final StringBuilder typedEarly = new StringBuilder();

  public Keyboard(Style base, Path stateFolder) {
    this.base = base;
    assistant = new LineAssistant(base.colour());
    terminal = Terminals.open();
    reader =
        LineReaderBuilder.builder()
            .terminal(terminal)
            .parser(assistant)
            .completer(assistant)
            .highlighter(assistant)
            .variable(LineReader.HISTORY_FILE, historyFile(stateFolder))
            .variable(LineReader.SECONDARY_PROMPT_PATTERN, "%P > ")
            .history(new TypedHistory())
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .option(LineReader.Option.CASE_INSENSITIVE, true)
            .build();
    if (!base.colour()) { // For plain "default", JLine falls back to its own colours.
      for (String part : List.of("STARTING", "DESCRIPTION", "GROUP", "BACKGROUND")) {
        reader.setVariable("COMPLETION_STYLE_" + part, "fg:default");
        reader.setVariable("COMPLETION_STYLE_LIST_" + part, "fg:default");
      }
    }
    // JLine handles Ctrl-C while it reads a line. At other times Ctrl-C interrupts our wait for a
    // request.
    terminal.handle(Terminal.Signal.INT, signal -> owner.interrupt());
  }

  /** Null if it cannot be made, and the history then lasts only for this run. */
  private static @Nullable Path historyFile(Path stateFolder) {
    try {
      Disk.makeFolder(stateFolder);
      Path file = stateFolder.resolve("history");
      Disk.refuseReadOnly(file);
      return Files.isWritable(stateFolder) ? file : null;
    } catch (UserError | IOException e) {
      return null;
    }
  }

  /** Has completion and highlighting follow this interpreter. */
  public void assist(Interpreter interpreter) {
    assistant.follow(interpreter);
  }

  public Out out() {
    return new Out(
        this::style,
        lines -> {
          if (!lines.isEmpty()) {
            reader.printAbove(String.join("\n", lines) + "\n");
          }
        });
  }

  private Style style() {
    org.jline.terminal.Size size = terminal.getSize();
    return size.getColumns() > 0 ? base.sized(size.getColumns(), size.getRows()) : base;
  }

  @Override
  public @Nullable String ask(String prompt) {
    while (true) {
      Thread.interrupted();
      try {
        String begun = typedEarly.toString();
        typedEarly.setLength(0);
        return reader.readLine(base.paint(Style.Ink.BOLD, prompt.replace("%", "%%")), null, begun);
      } catch (UserInterruptException ctrlC) {
        // Ctrl-C only throws the line away. On a dumb terminal JLine does not begin a new one.
        terminal.writer().print(terminal instanceof DumbTerminal ? "\n" : "");
      } catch (EndOfFileException ctrlD) {
        return null;
      }
    }
  }

  @Override
  public void more() {
    Attributes before = terminal.enterRawMode();
    try {
      terminal.writer().print(base.paint(Style.Ink.MARKED, "-- more: press Enter --"));
      terminal.flush();
      int key = terminal.reader().read();
      boolean isACommand = Character.isLetter(key); // Its letters must not turn one page each.
      typedEarly.setLength(isACommand ? 0 : typedEarly.length());
      for (;
          isACommand && key > 0 && !Character.isISOControl(key);
          key = terminal.reader().read()) {
        typedEarly.append((char) key);
      }
    } catch (IOException interrupted) {
      // Ctrl-C counts as the key that was asked for.
    } finally {
      terminal.writer().print("\r" + " ".repeat(26) + "\r");
      terminal.flush();
      terminal.setAttributes(before);
    }
  }

  @Override
  public void close() {
    try {
      terminal.close();
    } catch (IOException e) {
      throw UserError.of("restore", "the terminal", e);
    }
  }
}
