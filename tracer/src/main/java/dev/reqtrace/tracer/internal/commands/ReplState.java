package dev.reqtrace.tracer.internal.commands;

import dev.reqtrace.app.CookieJar;
import dev.reqtrace.app.events.Registration;
import dev.reqtrace.app.events.Stage;
import dev.reqtrace.tracer.internal.debug.Debugger;
import dev.reqtrace.tracer.internal.debug.Runner;
import dev.reqtrace.tracer.internal.debug.Stepper;
import dev.reqtrace.tracer.internal.explain.Why;
import dev.reqtrace.tracer.internal.facts.Timeline;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.load.Bundled;
import dev.reqtrace.tracer.internal.load.LiveApp;
import dev.reqtrace.tracer.internal.python.Python;
import dev.reqtrace.tracer.internal.record.RecentTraces;
import dev.reqtrace.tracer.internal.record.TracedApp;
import dev.reqtrace.tracer.internal.request.Pages;
import dev.reqtrace.tracer.internal.request.RequestSpec;
import dev.reqtrace.tracer.internal.serve.Printout;
import dev.reqtrace.tracer.internal.serve.TracingServer;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.internal.view.Brief;
import dev.reqtrace.tracer.internal.view.StopScreen;
import dev.reqtrace.tracer.internal.view.Tree;
import dev.reqtrace.tracer.trace.Trace;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What lasts from one command to the next: the app, the cookies, the traces, the debugger. */
public final class ReplState implements AutoCloseable {
  private static final String FIRST_VISITOR = "you";

  public final Out out;
  public final Out err;
  public final Path folder;

  /** Each visitor's cookies, by name. */
  final Map<String, CookieJar> visitors = new LinkedHashMap<>();

  String visitor = FIRST_VISITOR;
  RecentTraces history = new RecentTraces();
  final Debugger debugger;
  final Pages pages;

  /** The script, and the files that requests were made from. No export may replace them. */
  public final Set<Path> inputs = new HashSet<>();

  volatile boolean isBrief;
  public Tree.Extent extent = Tree.Extent.FOLDED;
  @Nullable TracingServer serving;
  @Nullable RequestSpec lastRequest;

  private final Python python;
  private Supplier<LiveApp> whenNeeded;
  private volatile boolean isQuiet;
  private volatile @Nullable LiveApp app;
  private volatile @Nullable Trace last;
  private Consumer<Trace> observer = trace -> {};

  /**
   * Files are looked for in the folder. A request that takes longer than the timeout is stopped.
   */
  public ReplState(Out out, Out err, Path folder, Duration timeout) {
    this(out, err, folder, timeout, Python.DEFAULT);
  }

  public ReplState(Out out, Out err, Path folder, Duration timeout, Python python) {
    this.python = python;
    this.out = unlessQuiet(out);
    this.err = unlessQuiet(err);
    this.folder = folder;
    whenNeeded = () -> new LiveApp(Bundled.DEFAULT, folder, python, err);
    Runner runner = new Runner(timeout, message -> err.say(Ink.YELLOW, message));
    debugger = new Debugger(runner);
    pages = runner.pages();
  }

  private Out unlessQuiet(Out shown) {
    return new Out(
        shown::style,
        lines -> {
          if (!isQuiet) {
            shown.lines(lines);
          }
        });
  }

  /** Forgets all that commands have done, then runs {@code setUp} unseen and unobserved. */
  public synchronized void startOver(Runnable setUp) {
    if (serving != null) {
      out.say(Ink.DIM, "Stopped serving.");
    }
    isQuiet = true;
    try {
      debugger.breakpoints().clear();
      abandonPaused(); // It may be a browser's, which the server would wait for.
      if (serving != null) {
        serving.close();
        serving = null;
      }
      replaceApp(null);
      history = new RecentTraces();
      lastRequest = null;
      setUp.run();
    } finally {
      isQuiet = false;
    }
  }

  /** Has each trace that a command finishes handed to the observer too. */
  public void observe(Consumer<Trace> more) {
    observer = observer.andThen(more);
  }

  /** With no app named, the default loads when it is first needed, and names any app nearby. */
  public void start(@Nullable String spec) {
    whenNeeded = () -> new LiveApp(null, folder, python, err);
    if (spec != null) {
      load(spec);
    }
  }

  public void load(String spec) {
    replaceApp(new LiveApp(spec, folder, python, err));
  }

  /** Until the app loads, each command that needs it fails with the reason. */
  public void loadWhenNeeded(Supplier<LiveApp> load) {
    whenNeeded = load;
    replaceApp(null);
  }

  boolean hasApp() {
    return app != null;
  }

  private void replaceApp(@Nullable LiveApp loaded) {
    abandonPaused();
    debugger.forget();
    if (app != null) {
      inputs.addAll(app.inputs());
      app.close();
    }
    app = loaded;
    last = null;
    visitors.clear();
    visitor = FIRST_VISITOR;
  }

  /** The files that no export may replace. */
  List<Path> everyInput() {
    LiveApp live = app;
    return Stream.concat(inputs.stream(), live == null ? Stream.empty() : live.inputs().stream())
        .toList();
  }

  CookieJar jar() {
    return visitors.computeIfAbsent(visitor, unused -> new CookieJar());
  }

  /** The loaded app, as its file was last saved. */
  public TracedApp app() {
    LiveApp live = app;
    if (live == null) {
      live = whenNeeded.get();
      app = live;
    }
    return live.upToDate(out, err);
  }

  /** For a command that lists or changes the app's routes, hooks or settings. */
  void refuseOwnFramework() {
    if (app().isOnOwnFramework()) {
      throw new UserError(
          "this app runs on your own framework, whose routes and hooks reqtrace cannot list or change. `source` shows the app");
    }
  }

  List<Registration> registrations() {
    return app().registrations();
  }

  /** What the loaded app has under this name. */
  List<Registration> called(String name) {
    return registrations().stream().filter(r -> Why.isCalled(r, name)).toList();
  }

  /** Tells of what happened in the background: a saved file, or a browser at a breakpoint. */
  public synchronized void lookAround() {
    if (app != null) {
      app();
    }
    Stepper guest = debugger.adoptGuest();
    if (guest != null) {
      out.say(Ink.YELLOW, "A request from the network is paused. Other requests continue.");
      show(guest);
    }
  }

  Trace lastTrace() {
    Trace trace = last;
    if (trace == null) {
      throw new UserError(
          debugger.isPaused()
              ? "the request has not finished yet; continue it first"
              : "there is no trace yet; send a request first, such as GET /");
    }
    return trace;
  }

  Stepper stepper() {
    Stepper stepper = debugger.stepper();
    if (stepper == null) {
      throw new UserError("there is no request to look at; try debug GET /");
    }
    return stepper;
  }

  /** The request that is being stepped through, or else the last one. */
  public Trace focus() {
    return isStepping() ? stepper().timeline().trace() : lastTrace();
  }

  public boolean isStepping() {
    Stepper stepper = debugger.stepper();
    return stepper != null && !stepper.isAtEnd();
  }

  /** Shows where a stepper now stands: a stop, or the whole tree at the end. */
  void show(Stepper stepper) {
    Timeline timeline = stepper.timeline();
    if (stepper.isAtEnd()) {
      finished(timeline.trace());
      return;
    }
    String position = "step " + stepper.position();
    if (!stepper.isLive()) {
      position += " of " + (timeline.end() - 1) + " · replay";
    } else {
      position +=
          stepper.position() < stepper.furthest()
              ? " of " + stepper.furthest() + " · looking back"
              : " · paused";
    }
    String breakpoint = stepper.breakpoint();
    out.lines(
        StopScreen.of(
            timeline,
            stepper.position(),
            stepper.previous(),
            breakpoint == null ? position : breakpoint + " · " + position,
            out.style()));
  }

  void finished(Trace trace) {
    out.lines(tree(trace));
    remember(trace);
  }

  public boolean isBrief() {
    return isBrief;
  }

  public List<String> tree(Trace trace) {
    return new Tree(out.style(), extent).lines(isBrief ? Brief.of(trace) : trace);
  }

  /** Makes a trace the last one. */
  public void remember(Trace trace) {
    last = trace;
    if (history.byId(trace.id()).isEmpty()) {
      history.add(trace);
      if (!isQuiet) {
        observer.accept(trace);
      }
    }
  }

  /** A request from the network that ran without a stop. Called on the server's threads. */
  void served(Trace trace, String link) {
    history.add(trace);
    if (!Printout.isOneLine(trace, extent)) { // So that why and tree stay with the page.
      last = trace;
    }
    Printout.print(trace, extent, isBrief, link, out);
  }

  void abandonPaused() {
    if (debugger.isPaused()) {
      stepper().abort();
      out.say(Ink.DIM, "Aborted the paused request; its teardown has run.");
    }
  }

  /** The names of the app's functions, the stages, and the steps of the latest trace. */
  Set<String> names() {
    Set<String> names = new LinkedHashSet<>();
    registrations().forEach(registration -> names.add(registration.name()));
    Stream.of(Stage.values()).forEach(stage -> names.add(stage.toString()));
    Stepper stepper = debugger.stepper();
    if (stepper != null) {
      names.addAll(Why.names(stepper.timeline().trace()));
    }
    return names;
  }

  String appWarning() {
    LiveApp live = app;
    return live == null ? "" : live.warning();
  }

  /** The first route that takes a GET, with 1 for each variable. */
  public String examplePath() {
    return routes()
        .filter(r -> Text.firstWord(r.detail()).word().matches(".*GET.*|\\*"))
        .map(r -> fixedStart(pattern(r).replaceAll("(?<!\\?P)<[^>]*>|\\([^()?]*\\)", "1")))
        .filter(path -> !path.startsWith("/static"))
        .findFirst()
        .orElse("/");
  }

  /** The fixed beginning of each route, for completion. */
  List<String> paths() {
    return routes().map(route -> fixedStart(pattern(route))).distinct().toList();
  }

  private Stream<Registration> routes() {
    return registrations().stream().filter(registration -> registration.role().equals("route"));
  }

  private static String pattern(Registration route) {
    return route.address().subApp().replace(" ", "") + Text.firstWord(route.detail()).rest();
  }

  private static String fixedStart(String pattern) {
    return pattern.split("[<(\\[\\\\?*]", 2)[0];
  }

  @Override
  public void close() {
    TracingServer running = serving;
    LiveApp loaded = app;
    try (loaded;
        running) {
      debugger.close();
    }
  }
}
