package dev.reqtrace.tracer.internal.commands;

import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.Request;
import dev.reqtrace.app.Wire;
import dev.reqtrace.tracer.internal.debug.LiveRun;
import dev.reqtrace.tracer.internal.debug.Stepper;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.record.Recorder;
import dev.reqtrace.tracer.internal.request.Redirects;
import dev.reqtrace.tracer.internal.request.RequestLine;
import dev.reqtrace.tracer.internal.request.RequestSpec;
import dev.reqtrace.tracer.internal.serve.TracingServer;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.trace.Trace;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The commands that send requests, or let others send them. */
final class RequestCommands {
  private final ReplState repl;
  final FormCommands forms;

  RequestCommands(ReplState repl) {
    this.repl = repl;
    forms = new FormCommands(repl);
  }

  List<Command> commands() {
    return List.of(
        Command.bare(
            "forms",
            "Lists the forms of the last page, with their fields and buttons.",
            forms::list),
        new Command(
            "submit [N] [NAME=VALUE …] [BUTTON]",
            "Sends a form of the last page as a browser would, with its hidden fields, and follows the redirect. NAME=on ticks a box, NAME=off clears it, and NAME=@FILE uploads.",
            "submit username=ann title='My day'",
            rest -> send("submit " + rest)),
        new Command(
            "debug REQUEST",
            "Starts a request and pauses it before its first step.",
            "debug GET /",
            this::requestWords,
            this::debug),
        Command.bare(
            "again",
            "Sends the last request once more, with the cookies as they are now.",
            this::again),
        new Command(
            "raw REQUEST",
            "Sends a request over a real loopback socket and shows the bytes both ways.",
            "raw GET /",
            this::requestWords,
            this::raw),
        new Command(
            "serve [PORT|stop] [--no-toolbar]",
            "Serves the app to a browser or curl, whose requests then stop at your breakpoints.",
            "serve 8080",
            () -> List.of("stop", "--no-toolbar"),
            this::serve));
  }

  private List<String> requestWords() {
    return Stream.of(RequestLine.METHODS, List.of("submit"), repl.paths())
        .flatMap(List::stream)
        .toList();
  }

  void send(String line) {
    send(parse(line));
  }

  private void send(RequestSpec spec) {
    Set<String> shown = new HashSet<>();
    Redirects.follow(
        spec,
        request -> {
          repl.lastRequest = spec;
          Trace trace = hop(request, shown);
          return spec.follows() ? trace : null;
        },
        message -> repl.out.say(Ink.YELLOW, message));
  }

  private @Nullable Trace hop(Request request, Set<String> shown) {
    Stepper stepper = repl.debugger.send(repl.app(), request, repl.jar(), false, false);
    if (stepper.isAtEnd() && !shown.add(Redirects.hop(stepper.timeline().trace()))) {
      repl.remember(stepper.timeline().trace());
    } else {
      repl.show(stepper);
    }
    return stepper.isLive() ? null : stepper.timeline().trace();
  }

  private void debug(String line) {
    RequestSpec spec = parse(line);
    Request request = spec.build();
    repl.abandonPaused();
    repl.lastRequest = spec;
    repl.show(repl.debugger.send(repl.app(), request, repl.jar(), true, false));
    repl.out.say(Ink.DIM, "Enter runs one step. Also: next, back, continue, ctx, help.");
  }

  private void again() {
    if (repl.lastRequest == null) {
      throw new UserError("there is no request to send again; try GET /");
    }
    send(repl.lastRequest);
  }

  private void raw(String line) {
    RawExchange exchange =
        RawExchange.over(repl.app(), parse(line).build(), repl.jar(), repl.pages);
    repl.out.verbatim(
        Ink.CYAN, exchange.sent().lines().map(text -> "→ " + text).collect(joining("\n")));
    repl.finished(exchange.trace());
    repl.out.verbatim(
        Ink.GREEN,
        exchange.received().lines().limit(60).map(text -> "← " + text).collect(joining("\n")));
  }

  private void serve(String typed) {
    String rest = typed.replace("--no-toolbar", "").strip();
    TracingServer running = repl.serving;
    if (rest.equals("stop")) {
      if (running == null) {
        throw new UserError("nothing is being served");
      }
      repl.abandonPaused();
      running.close();
      repl.serving = null;
      repl.out.say("Stopped serving.");
      return;
    }
    if (!rest.matches("[0-9]{0,6}")) {
      throw new UserError("write serve, serve PORT or serve stop");
    }
    if (running == null) {
      int port = rest.isEmpty() ? TracingServer.DEFAULT_PORT : Integer.parseInt(rest);
      running =
          TracingServer.traced(
              repl::app,
              repl::appWarning,
              port,
              0,
              repl.history,
              false,
              rest.equals(typed),
              this::guest);
      repl.serving = running;
    }
    running.announce(repl.app().name(), repl.out);
  }

  private Trace guest(Recorder recorder, Wire wire, String link) {
    LiveRun run = repl.debugger.expectGuest();
    Trace trace = run.run(recorder, wire);
    boolean watched = repl.debugger.holds(run);
    run.finish(trace);
    if (!watched) {
      repl.served(trace, link);
    }
    return trace;
  }

  private RequestSpec parse(String line) {
    Text.Split split = Text.firstWord(line);
    RequestSpec spec =
        split.word().equalsIgnoreCase("submit")
            ? forms.fill(split.rest())
            : RequestLine.parse(line, repl.folder);
    repl.inputs.addAll(spec.files());
    return spec;
  }
}
