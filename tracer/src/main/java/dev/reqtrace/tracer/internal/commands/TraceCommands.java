package dev.reqtrace.tracer.internal.commands;

import static java.util.stream.Collectors.joining;

import dev.reqtrace.tracer.internal.export.Format;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.Typography;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.record.RecentTraces;
import dev.reqtrace.tracer.internal.request.ShellWords;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.internal.view.Diff;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.trace.Trace;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The commands for whole traces: list, compare, save and open them. */
final class TraceCommands {
  private final ReplState repl;

  /** The file that each opened trace came from, by the trace's id. */
  private final Map<String, Path> origins = new HashMap<>();

  TraceCommands(ReplState repl) {
    this.repl = repl;
  }

  List<Command> commands() {
    Supplier<Collection<String>> files = () -> List.of(Command.FILES);
    return List.of(
        Command.bare("history", "Lists the traces so far, with their numbers.", this::history),
        new Command(
            "diff [A [B]]",
            "Compares the last two traces, or those given by number or file. Timing is ignored.",
            "diff 1 3",
            files,
            this::diff),
        new Command(
            "export FILE [--format F] [--reveal]",
            "Saves the last trace. The file's extension chooses the format: .json, .html, .mmd, .perfetto.json, .otlp.json or .txt. Secrets are masked unless you add --reveal.",
            "export trace.html",
            files,
            this::export),
        new Command(
            "open FILE [N]",
            "Steps through a saved trace, or one from a recording or the history.",
            "open trace.json",
            files,
            this::open));
  }

  private void history() {
    List<RecentTraces.Numbered> all = repl.history.all();
    if (all.isEmpty()) {
      repl.out.say("No requests yet. Try GET /");
    }
    repl.out.table(
        all.stream()
            .map(entry -> List.of(Long.toString(entry.number()), Phrases.headline(entry.trace())))
            .toList());
  }

  private void diff(String rest) {
    List<String> words = ShellWords.split(rest);
    List<RecentTraces.Numbered> all = repl.history.all();
    if (words.size() > 2 || (words.isEmpty() && all.size() < 2)) {
      throw new UserError(
          "diff needs two traces: send a request, change something, then type again");
    }
    Trace a = words.isEmpty() ? all.get(all.size() - 2).trace() : find(words.get(0));
    Trace b =
        words.size() == 2
            ? find(words.get(1))
            : words.isEmpty() ? all.get(all.size() - 1).trace() : repl.lastTrace();
    repl.out.lines(new Diff(a, b).lines(repl.out.style()));
  }

  private Trace find(String word) {
    if (!word.matches("[0-9]{1,18}")) {
      return SavedTraces.one(word, repl.folder, repl.err);
    }
    return repl.history.all().stream()
        .filter(entry -> entry.number() == Long.parseLong(word))
        .map(RecentTraces.Numbered::trace)
        .findFirst()
        .orElseThrow(() -> new UserError("there is no trace " + word + "; history lists them"));
  }

  private void export(String rest) {
    Text.words(rest).forEach(Typography::checkDash);
    Matcher option =
        Pattern.compile("(?:^|\\s)--(reveal|format[ =]+(\\S+))(?=\\s|$)").matcher(rest);
    List<MatchResult> options = option.results().toList();
    String name = option.replaceAll("").strip();
    Path file = Disk.path(repl.folder, name);
    Format format =
        options.stream()
            .filter(o -> o.group(2) != null)
            .map(o -> Format.named(o.group(2)))
            .findFirst()
            .orElse(Format.of(file));
    if (format == null || name.isEmpty()) {
      throw new UserError(
          "end the file's name in "
              + Stream.of(Format.values()).map(Format::ending).collect(joining(", "))
              + ", or add --format");
    }
    Trace trace = repl.lastTrace();
    List<Path> inputs =
        Stream.concat(repl.everyInput().stream(), Stream.ofNullable(origins.get(trace.id())))
            .toList();
    format.save(
        trace,
        repl.history.traces(),
        options.stream().anyMatch(o -> o.group(2) == null),
        file,
        inputs);
    repl.out.say("Wrote " + name + " (" + format + ").");
  }

  private void open(String rest) {
    String name =
        Files.exists(Disk.path(repl.folder, rest)) ? rest : rest.replaceFirst("\\s+(\\w+)$", "#$1");
    Trace trace =
        rest.matches("[0-9]+")
            ? find(rest)
            : SavedTraces.oneOrList(name, repl.folder, repl.out, repl.err);
    if (trace == null) {
      repl.out.say("Pick one: open " + rest + " NUMBER");
      return;
    }
    if (!rest.matches("[0-9]+")) {
      origins.put(trace.id(), SavedTraces.file(name, repl.folder));
    }
    repl.abandonPaused();
    repl.remember(trace);
    repl.show(repl.debugger.open(trace));
  }
}
