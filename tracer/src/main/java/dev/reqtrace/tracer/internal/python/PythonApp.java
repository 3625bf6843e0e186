package dev.reqtrace.tracer.internal.python;

import static java.util.Objects.requireNonNull;

import dev.reqtrace.app.Request;
import dev.reqtrace.app.Wire;
import dev.reqtrace.app.events.Listener;
import dev.reqtrace.app.events.Registration;
import dev.reqtrace.app.internal.http.Http;
import dev.reqtrace.app.internal.http.SecretKey;
import dev.reqtrace.app.internal.report.FactCode;
import dev.reqtrace.app.internal.report.Narrator;
import dev.reqtrace.app.internal.report.Skip;
import dev.reqtrace.app.internal.report.Steps;
import dev.reqtrace.app.internal.report.Thrown;
import dev.reqtrace.tracer.internal.facts.Evidence;
import dev.reqtrace.tracer.internal.facts.PythonCode;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.FileUse;
import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.record.SourceFiles;
import dev.reqtrace.tracer.internal.record.TracedApp;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A real Flask or web.py app. If its process ends, the next request gets a new one. */
public final class PythonApp implements TracedApp {
  private static final ThreadLocal<@Nullable RemoteRequest> ON_THIS_THREAD = new ThreadLocal<>();

  /** A process, and what is worked out once from what it has said. */
  private record Running(Probe probe, List<SecretKey> keys, PythonSource source) {}

  /** The registrations as last listed, which hold while there are as many and none is switched. */
  private record Listed(Catalog catalog, List<Registration> registrations) {}

  private final String name;
  private final Supplier<Probe> start;
  private final Consumer<String> tell;
  private final Set<Catalog.Entry> disabled = ConcurrentHashMap.newKeySet();
  private volatile Running running;
  private volatile @Nullable Listed listed;

  /** {@code tell} gets warnings, and whatever the app prints outside a traced request. */
  public PythonApp(String spec, Path folder, Python python, Consumer<String> tell) {
    String where = Python.where(spec);
    Path file = Disk.path(folder, where);
    if (where.toLowerCase(Locale.ROOT).endsWith(".py")) {
      Disk.read(file, 8 << 20); // So that a file which is not there is told of as any other is.
    }
    Python.Start how = python.start(spec, folder);
    name = String.valueOf(file.toAbsolutePath().normalize().getFileName());
    this.tell = tell;
    start = () -> new Probe(how, tell);
    try {
      running = launch();
    } catch (LoadFailure failure) {
      throw failure.mayLoadInAnotherPython()
          ? failure.with(Python.adviceOnOthers(how.program(), folder, spec))
          : failure;
    }
    for (String version : catalog().ready().untested()) {
      tell.accept(
          "reqtrace has not been tested with " + version + ", so the trace may miss steps.");
    }
  }

  private Running launch() {
    Probe probe = start.get();
    List<SecretKey> keys = probe.catalog.ready().keys().stream().map(SecretKey::new).toList();
    switchIn(probe);
    return new Running(probe, keys, new PythonSource(probe.catalog, this::hideSecretKeys));
  }

  private void switchIn(Probe probe) {
    List<Catalog.Entry> entries = probe.catalog.entries;
    IntStream.range(0, entries.size())
        .filter(i -> disabled.contains(entries.get(i)))
        .forEach(i -> probe.send(new Order.Enable(i, false)));
  }

  private Catalog catalog() {
    return running.probe.catalog;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String dialect() {
    return catalog().ready().dialect();
  }

  @Override
  public String runtime() {
    return catalog().ready().runtime();
  }

  @Override
  public FileUse fileUse() {
    return catalog().fileUse;
  }

  @Override
  public void serve(Request request, Wire wire, Listener listener) {
    if (request.body().remaining() > Http.MAX_BODY_BYTES) {
      refuse(413, Skip.TOO_LARGE, wire, listener);
      return;
    }
    if ("websocket".equalsIgnoreCase(request.header("Upgrade"))) {
      tell.accept("reqtrace does not support WebSockets, so the app gets this as a plain request.");
    }
    BlockingQueue<Channel.Frame> inbox = new LinkedBlockingQueue<>();
    Probe probe = running.probe;
    int number = probe.open(inbox);
    if (number == 0) {
      probe = replace(probe);
      number = probe.open(inbox);
    }
    if (number == 0) {
      refuse(500, PythonCode.PROCESS_GONE, wire, listener);
      return;
    }
    RemoteRequest remote = new RemoteRequest(probe, number, inbox, wire, listener);
    ON_THIS_THREAD.set(remote);
    try {
      remote.run(request);
    } finally {
      ON_THIS_THREAD.remove();
      probe.done(number);
    }
  }

  /** Returns the dead one if no other can be had. */
  private synchronized Probe replace(Probe dead) {
    try {
      if (running.probe.equals(dead)) {
        running = launch();
        tell.accept(
            "Started a new Python process for "
                + name
                + "; the data in the old process's memory is lost.");
      }
    } catch (UserError e) {
      tell.accept(String.valueOf(e.getMessage()));
    }
    return running.probe;
  }

  private static void refuse(int status, FactCode why, Wire wire, Listener listener) {
    new Narrator(listener, thrown -> ((PythonError) thrown).account)
        .notReached(Steps.TEARDOWN, why);
    RemoteRequest.answerAlone(status, wire);
  }

  @Override
  public void interrupt(Thread request) {
    request.interrupt();
  }

  @Override
  public List<Registration> registrations() {
    Listed known = listed;
    Catalog catalog = catalog();
    if (known == null
        || !known.catalog.equals(catalog)
        || known.registrations.size() != catalog.entries.size()) {
      known =
          new Listed(
              catalog,
              catalog.entries.stream()
                  .map(entry -> entry.registration(!disabled.contains(entry)))
                  .toList());
      listed = known;
    }
    return known.registrations;
  }

  @Override
  public List<Evidence.Function> functions() {
    return catalog().functions.list();
  }

  @Override
  public Map<String, String> settings() {
    Map<String, String> settings = new TreeMap<>(catalog().ready().settings());
    settings.replaceAll((key, value) -> hideSecretKeys(value));
    return settings;
  }

  @Override
  public SourceFiles source() {
    return running.source;
  }

  @Override
  public String hideSecretKeys(String text) {
    for (SecretKey key : running.keys) {
      text = key.hideIn(text);
    }
    return text;
  }

  @Override
  public boolean setEnabled(Predicate<Registration> which, boolean enabled) {
    List<Catalog.Entry> entries = catalog().entries;
    int[] chosen =
        IntStream.range(0, entries.size())
            .filter(i -> which.test(entries.get(i).registration(true)))
            .toArray();
    if (IntStream.of(chosen).anyMatch(i -> "decorator".equals(entries.get(i).step().role()))) {
      throw new UserError(
          "a Python decorator is part of the function that it wraps, so it cannot be switched on or off; comment it out and save");
    }
    for (int i : chosen) {
      if (enabled) {
        disabled.remove(entries.get(i));
      } else {
        disabled.add(entries.get(i));
      }
      running.probe.send(new Order.Enable(i, enabled));
    }
    listed = null;
    return chosen.length > 0;
  }

  @Override
  public void addHook(String kind, String target, String hookName, List<String> actions) {
    throw new UserError(
        "add works only on the mini framework. Write the hook in "
            + name
            + " and save: it reloads");
  }

  @Override
  public @Nullable Consumer<String> setter(String key) {
    RemoteRequest request = ON_THIS_THREAD.get();
    return request == null || !request.isOpen(key.startsWith("session.") ? "session" : "g")
        ? null
        : value -> request.assign(key, value);
  }

  @Override
  public String evaluate(String expression) {
    return hideSecretKeys(requireNonNull(ON_THIS_THREAD.get()).evaluate(expression));
  }

  @Override
  public List<String> exceptionNames() {
    return catalog().ready().exceptions();
  }

  @Override
  public Exception exception(String className) {
    if (!exceptionNames().contains(className)) {
      throw new UserError(
          Spelling.unknown("exception class", className, exceptionNames())
              + " (this is a Python app: try ValueError)");
    }
    return new PythonError(Thrown.Kind.FAULT, className, "");
  }

  /** What this process saves as it ends, the next must read, so that one then starts again. */
  @Override
  public void handOverTo(TracedApp next) {
    close();
    if (running.probe.workedAtExit() && next instanceof PythonApp newer) {
      newer.running.probe.discard();
      newer.running = newer.launch();
    }
  }

  @Override
  public void close() {
    running.probe.retire();
  }
}
