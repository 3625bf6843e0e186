package dev.reqtrace.tracer.internal.commands;

import static java.util.stream.Collectors.joining;

import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.request.RequestLine;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.internal.words.Phrases;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs one line of the command language. */
public final class Interpreter {
  private static final Map<String, String> SHORT =
      Map.of(
          "s",
          "step",
          "n",
          "next",
          "c",
          "continue",
          "b",
          "break",
          "p",
          "print",
          "q",
          "quit",
          "exit",
          "quit",
          "?",
          "help");
  private static final Set<String> REPEATABLE = Set.of("step", "next", "out", "back", "continue");

  /** The commands after which the app, the cookies and the traces are as they were. */
  private static final Pattern ONLY_LOOKS =
      Pattern.compile(
          "(ctx|print|stack|tree|brief|response|explain|why|lines|locals|routes|hooks|config|source"
              + "|forms|history|diff|export|expect|predict|help|quit) .*|(cookies|visitor|break) ",
          Pattern.DOTALL);

  private final ReplState repl;
  private final Prompter prompter;
  private final RequestCommands requests;
  private final Predictions predictions;
  private final Map<String, List<Command>> groups = new LinkedHashMap<>();
  private final Map<String, Command> commands = new LinkedHashMap<>();
  private String repeatable = "";
  private int changes;
  private boolean quit;

  public Interpreter(ReplState repl, Prompter prompter) {
    this.repl = repl;
    this.prompter = prompter;
    requests = new RequestCommands(repl);
    predictions = new Predictions(this, prompter);
    groups.put("Send", requests.commands());
    groups.put("Step", new StepCommands(repl).commands());
    groups.put("Look", new LookCommands(repl).commands());
    groups.put("Why", new EvidenceCommands(repl).commands());
    groups.put("App", new AppCommands(repl).commands());
    groups.put("What if", new WhatIfCommands(repl).commands());
    groups.put("Cookies", new CookieCommands(repl).commands());
    groups.put("Traces", new TraceCommands(repl).commands());
    groups.put("Check", List.of(new Expectations(repl).command(), predictions.command()));
    groups.put(
        "Other",
        List.of(
            new Command(
                "help [COMMAND]",
                "Lists the commands, or explains one.",
                "help break",
                this::names,
                this::help),
            Command.bare("quit", "Leaves. So does Ctrl-D.", () -> quit = true)));
    groups
        .values()
        .forEach(group -> group.forEach(command -> commands.put(command.name(), command)));
  }

  public ReplState repl() {
    return repl;
  }

  public Predictions predictions() {
    return predictions;
  }

  public boolean hasQuit() {
    return quit;
  }

  /** How many of the commands so far may have changed something. */
  public int changes() {
    return changes;
  }

  /** Runs what was typed or pasted, command by command. A mistake is shown as a message. */
  public void attempt(String typed) {
    try {
      Statements.split(typed, 1).forEach(statement -> run(statement.text()));
    } catch (UserError e) {
      repl.err.complain(String.valueOf(e.getMessage()));
    } catch (RuntimeException | StackOverflowError bug) {
      repl.err.complain("reqtrace itself failed on that: " + Phrases.thrown(bug));
    }
  }

  /**
   * Runs a learner's line in the middle of a lesson or a question. If it starts stepping, more
   * lines are read until that request ends, and Enter means "step". {@code told} hears of each
   * line.
   */
  public void interject(String typed, Consumer<String> told) {
    boolean wasStepping = repl.isStepping(); // That request is the lesson's, so Enter goes on.
    for (String line = typed; line != null; line = prompter.ask("debug> ")) {
      String command = line.isBlank() ? repetition() : line;
      predictions.aside(() -> attempt(command));
      if (quit) {
        return;
      }
      told.accept(command);
      if (wasStepping || !repl.isStepping()) {
        return;
      }
    }
    quit = true;
  }

  /** Runs a line, or throws UserError. Blank lines and comments do nothing. */
  public void run(String typed) {
    String line = Synonyms.meant(typed, repl.isStepping());
    Text.Split split = Text.firstWord(line);
    if (split.word().isEmpty() || split.word().startsWith("#")) {
      return;
    }
    synchronized (repl) {
      repl.lookAround();
      Command command = find(split.word());
      if (command != null) {
        repeatable = REPEATABLE.contains(command.name()) ? line : repeatable;
        changes += ONLY_LOOKS.matcher(command.name() + " " + split.rest()).matches() ? 0 : 1;
        command.run(split.rest());
      } else if (RequestLine.begins(split.word())
          || (split.word().matches("[A-Z]+") && split.rest().startsWith("/"))) {
        changes++;
        requests.send(line);
      } else {
        throw unknown(split.word());
      }
      repeatable = repl.isStepping() ? repeatable : "";
      predictions.judge();
    }
  }

  /**
   * What Enter means now: the last way of moving while there is somewhere to move, else nothing.
   */
  public String repetition() {
    return !repl.isStepping() ? "" : repeatable.isEmpty() ? "step" : repeatable;
  }

  private @Nullable Command find(String word) {
    String name = word.toLowerCase(Locale.ROOT);
    return commands.get(SHORT.getOrDefault(name, name));
  }

  public boolean knows(String word) {
    return find(word) != null
        || !Synonyms.meant(word, false).equals(word)
        || RequestLine.begins(word);
  }

  /** Whether this is the full name of a command, as {@code help} lists it. */
  boolean isName(String word) {
    return commands.containsKey(word);
  }

  List<String> names() {
    return Stream.of(commands.keySet(), RequestLine.METHODS, List.of("curl"))
        .flatMap(Collection::stream)
        .toList();
  }

  /** The words that could come after these. */
  public Collection<String> choices(List<String> before) {
    if (before.isEmpty()) {
      return names();
    }
    int submit = before.indexOf("submit");
    if (submit == 0 || (submit == 1 && before.get(0).matches("debug|raw"))) {
      return requests.forms.completions(before.subList(submit + 1, before.size()));
    }
    if (RequestLine.begins(before.get(before.size() - 1))) {
      return before.get(before.size() - 1).contains("/")
          ? List.of("-H", "-d", "--json", "-L")
          : repl.paths();
    }
    Command command = find(before.get(0));
    if (command != null && command.name().equals("expect") && before.size() > 1) {
      return repl.names();
    }
    return command == null || before.size() > 1 ? List.of() : command.choices().get();
  }

  private UserError unknown(String word) {
    String nearest = Spelling.nearest(word, names());
    return new UserError(
        nearest == null
            ? Spelling.unknown("command", word, List.of()) + "; help lists them"
            : Spelling.unknown("command", word, names()));
  }

  private void help(String topic) {
    Out out = repl.out;
    Command command = find(topic);
    if (topic.isEmpty()) {
      out.say("Type a request, such as GET / or POST /login -d user=ann, or a command:");
      List<List<String>> rows = new ArrayList<>();
      groups.forEach(
          (title, group) ->
              rows.add(List.of(title, group.stream().map(Command::name).collect(joining(", ")))));
      out.table(rows);
      out.say(
          "help COMMAND explains one, and help GET the ways to write a request. Tab completes, Enter repeats a step, Ctrl-C stops a stuck request.");
    } else if (command != null) {
      out.say(Ink.BOLD, command.usage());
      out.say(command.summary());
      if (!command.example().isEmpty()) {
        out.say(Ink.CYAN, "  " + command.example());
      }
    } else if (RequestLine.begins(topic)) {
      out.say("Every request goes to the loaded app, never to the network. Cookies are kept.");
      out.table(
          List.of(
              List.of("GET /users?page=2", "any method; a path or a full URL alone is a GET"),
              List.of("POST /login -d user=ann", "a form; -F name=@file for an upload"),
              List.of("submit user=ann", "a form of the last page, with its hidden fields"),
              List.of("PUT /x --json '{\"a\": 1}'", "a JSON body"),
              List.of("/x -H 'Accept: text/html'", "a header"),
              List.of("/x -L", "follow redirects, with one trace for each hop"),
              List.of("curl 'https://…' -H …", "as pasted from a browser's Copy as cURL")));
    } else {
      throw unknown(topic);
    }
  }
}
