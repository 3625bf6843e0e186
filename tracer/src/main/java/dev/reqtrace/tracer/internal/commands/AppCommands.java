package dev.reqtrace.tracer.internal.commands;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.events.Address;
import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Registration;
import dev.reqtrace.app.events.Source;
import dev.reqtrace.app.events.Stage;
import dev.reqtrace.tracer.internal.facts.Crash;
import dev.reqtrace.tracer.internal.facts.Timeline;
import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.load.Bundled;
import dev.reqtrace.tracer.internal.load.FrameworkSource;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.internal.view.Listing;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.internal.words.Places;
import dev.reqtrace.tracer.trace.Excerpt;
import dev.reqtrace.tracer.trace.Span;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The commands that load an app and show how it was set up. */
final class AppCommands {

  /** The roles in the order in which they run. Those in one list keep their order among them. */
  private static final List<List<String>> RUNNING_ORDER =
      List.of(
          List.of("middleware"),
          List.of("sessions", "processor", "load_hook"),
          List.of("before_first_request"),
          List.of("url_value_preprocessor"),
          List.of("before_request"),
          List.of("decorator"),
          List.of("context_processor"),
          List.of("error_handler", "not_found", "internal_error"),
          List.of("unload_hook"),
          List.of("after_request"),
          List.of("teardown_request"),
          List.of("teardown_appcontext"),
          List.of("signal"));

  private static final Set<String> BACKWARDS =
      Set.of("unload_hook", "after_request", "teardown_request", "teardown_appcontext");

  private final ReplState repl;
  private final Out out;

  AppCommands(ReplState repl) {
    this.repl = repl;
    out = repl.out;
  }

  List<Command> commands() {
    return List.of(
        new Command(
            "load APP",
            "Loads a bundled app, a Python app, a .java file or a .json sketch, and empties the cookie jar. A file reloads when you save it.",
            "load tour",
            AppCommands::apps,
            this::load),
        Command.bare("routes", "Lists the app's routes.", this::routes),
        Command.bare("hooks", "Lists the app's hooks in the order in which they run.", this::hooks),
        Command.bare("config", "Lists the app's settings.", this::config),
        new Command(
            "source [NAME]",
            "Shows the code of this step, of a function, or of a stage of the framework. With no step, it shows the whole app.",
            "source teardown",
            repl::names,
            this::source));
  }

  private static List<String> apps() {
    return Stream.concat(Bundled.names().stream(), Stream.of(Command.FILES)).toList();
  }

  private static boolean isRoute(Registration registration) {
    return registration.role().equals("route") || registration.role().equals("mount");
  }

  private void load(String spec) {
    repl.load(spec);
    if (repl.app().isOnOwnFramework()) {
      out.say("Loaded " + repl.app().name() + ", on your own framework.");
      return;
    }
    long routes = repl.registrations().stream().filter(AppCommands::isRoute).count();
    String dialect = requireNonNullElse(repl.app().runtime(), repl.app().dialect());
    out.say(
        "Loaded "
            + repl.app().name()
            + " ("
            + dialect
            + "): "
            + Phrases.count(routes, "route")
            + ", "
            + Phrases.count(repl.registrations().size() - routes, "hook")
            + ".");
  }

  private void routes() {
    List<List<String>> rows = new ArrayList<>();
    for (Registration route : repl.registrations().stream().filter(AppCommands::isRoute).toList()) {
      Text.Split detail = Text.firstWord(route.detail());
      Address at = route.address();
      String name =
          route.role().equals("mount")
              ? "a sub-app"
              : (at.blueprint().isEmpty() ? "" : at.blueprint() + ".") + route.name();
      rows.add(
          List.of(detail.word(), (at.subApp() + " " + detail.rest()).strip(), place(name, route)));
    }
    show(rows, "routes");
  }

  private void hooks() {
    List<List<String>> rows = new ArrayList<>();
    for (List<String> roles : RUNNING_ORDER) {
      List<Registration> hooks =
          new ArrayList<>(
              repl.registrations().stream().filter(r -> roles.contains(r.role())).toList());
      if (BACKWARDS.contains(roles.get(0))) {
        Collections.reverse(hooks);
      }
      for (Registration hook : hooks) {
        String what =
            (hook.detail().isEmpty() ? "" : " for " + hook.detail())
                + (hook.address().equals(Address.TOP) ? "" : ", only in " + hook.address());
        rows.add(List.of(hook.role(), place(hook.name(), hook) + what));
      }
    }
    show(rows, "hooks");
  }

  private String place(String name, Registration registration) {
    return new Places(repl.registrations()).named(name, registration.source())
        + (registration.enabled() ? "" : " [disabled]");
  }

  private void config() {
    show(
        repl.app().settings().entrySet().stream()
            .map(e -> List.of(e.getKey(), e.getValue()))
            .toList(),
        "settings");
  }

  private void show(List<List<String>> rows, String what) {
    repl.refuseOwnFramework();
    if (rows.isEmpty()) {
      out.say("This app has no " + what + ".");
    } else {
      out.table(rows);
    }
  }

  private void source(String name) {
    FrameworkSource ours = FrameworkSource.of(name.replaceFirst("\\..*", ""));
    if (ours != null && (!repl.hasApp() || repl.called(name).isEmpty())) {
      frameworkClass(ours, name.replaceFirst("^\\w+\\.?", ""));
      return;
    }
    Optional<Excerpt> thrown =
        repl.debugger.stepper() == null ? Optional.empty() : lineThatThrew(name);
    if (name.isEmpty() && thrown.isPresent()) {
      threw(thrown.get());
    } else if (name.isEmpty() && repl.isStepping()) {
      sourceOfStep();
    } else if (name.isEmpty()) {
      wholeApp();
    } else if (isStage(name)) {
      stage(name);
    } else {
      List<Source> places = repl.called(name).stream().map(Registration::source).toList();
      if (places.isEmpty() && repl.debugger.stepper() != null) { // A helper is known from its rows.
        places =
            repl.focus().spans().stream()
                .filter(span -> span.name().equals(name))
                .map(span -> span.step().source())
                .filter(Objects::nonNull)
                .distinct()
                .toList();
      }
      if (places.isEmpty() && thrown.isEmpty()) {
        throw new UserError(
            repl.names().contains(name)
                ? name + " is the framework's own step, so the app has no source for it"
                : Spelling.unknown("name", name, repl.names()));
      }
      places.forEach(place -> excerpt(repl.app().source().excerpt(place)));
      thrown.ifPresent(this::threw);
    }
  }

  /**
   * In the named function; or just before this stop; or, once the request is over, in its crash.
   */
  private Optional<Excerpt> lineThatThrew(String name) {
    Timeline timeline = repl.stepper().timeline();
    Crash crash = Crash.of(timeline.trace());
    Span thrower =
        !name.isEmpty()
            ? timeline.trace().spans().stream()
                .filter(
                    span ->
                        span.name().equals(name) && Crash.code(timeline.trace(), span).isPresent())
                .findFirst()
                .orElse(null)
            : repl.isStepping()
                ? timeline.throwerBefore(repl.stepper().position())
                : crash == null ? null : crash.span();
    return thrower == null ? Optional.empty() : Crash.code(timeline.trace(), thrower);
  }

  private void threw(Excerpt code) {
    out.say(Ink.RED, "Thrown at " + code.source());
    out.lines(Listing.of(code.lines(), code.source().line(), out.style()));
  }

  private void sourceOfStep() {
    Timeline timeline = repl.stepper().timeline();
    List<Span> stack = timeline.stack(repl.stepper().position());
    Optional<Excerpt> code = Listing.innermost(timeline.trace(), stack);
    if (code.isPresent()) {
      excerpt(code.get());
    } else {
      stage(
          stack.stream()
              .filter(span -> span.kind() == Kind.STAGE)
              .map(Span::name)
              .reduce((outer, inner) -> inner)
              .orElse(""));
    }
  }

  private static boolean isStage(String name) {
    return Stream.of(Stage.values()).anyMatch(stage -> stage.toString().equals(name));
  }

  private void frameworkClass(FrameworkSource source, String method) {
    if (method.isEmpty()) {
      for (FrameworkSource.Member member : source.members()) {
        List<String> lines = out.style().hang("", Ink.PLAIN, member.declaration(), Ink.CYAN);
        lines.addAll(out.style().hang("    ", Ink.PLAIN, member.summary(), Ink.PLAIN));
        out.lines(lines);
      }
    } else if (source.method(method).lines().isEmpty()) {
      throw new UserError("that class has no method " + method + " to show");
    } else {
      frameworkCode(source.method(method));
    }
  }

  private void stage(String name) {
    frameworkCode(repl.app().source().ofStage(name));
  }

  private void frameworkCode(Excerpt code) {
    String file = code.source().file();
    out.say(
        Ink.BOLD,
        file.replaceFirst(Places.isInALibrary(code.source()) ? ".*?/" : ".*/", "")
            + ", in the framework");
    out.lines(Listing.of(code.lines(), 0, out.style()));
  }

  private void excerpt(Excerpt excerpt) {
    if (excerpt.lines().isEmpty()) {
      throw new UserError("the source of " + excerpt.source() + " is not available");
    }
    out.say(
        Ink.BOLD,
        Places.isInALibrary(excerpt.source())
            ? excerpt.source().toString()
            : new Places(repl.registrations()).of(excerpt.source()));
    out.lines(Listing.of(excerpt.lines(), excerpt.source().line(), out.style()));
  }

  private void wholeApp() {
    List<String> file =
        Stream.concat(
                repl.registrations().stream()
                    .filter(r -> !Places.isInALibrary(r.source()))
                    .map(r -> r.source().file()),
                Stream.of(repl.app().name()))
            .map(repl.app().source()::lines)
            .filter(lines -> !lines.isEmpty())
            .findFirst()
            .orElseThrow(() -> new UserError("this app's source is not available"));
    List<Excerpt.Line> lines =
        Listing.numbered(file).stream()
            .dropWhile(line -> line.text().matches("|(package|import|from) .*"))
            .toList();
    out.lines(Listing.of(lines, 0, out.style()));
  }
}
