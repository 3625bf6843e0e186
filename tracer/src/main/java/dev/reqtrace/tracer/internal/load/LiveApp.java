package dev.reqtrace.tracer.internal.load;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.FileUse;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.python.LoadFailure;
import dev.reqtrace.tracer.internal.python.Python;
import dev.reqtrace.tracer.internal.python.PythonApp;
import dev.reqtrace.tracer.internal.record.TracedApp;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The loaded app. If it came from files, it is reloaded when one of them is saved. */
public final class LiveApp implements AutoCloseable {
  private static final long LEAST_NANOS_BETWEEN_LOOKS = 1_000_000;

  private final Supplier<TracedApp> load;
  private final FileUse files = new FileUse();
  private volatile TracedApp current;
  private volatile boolean isReloading;
  private volatile String warning = "";
  private volatile long nextLook = System.nanoTime();

  /**
   * Loads a bundled app by name, or a file relative to the folder. Python's output goes nowhere.
   */
  public LiveApp(String spec, Path folder) {
    this(spec, folder, Python.DEFAULT, Out.silent());
  }

  /** An app that is loaded in this way. */
  public LiveApp(Supplier<TracedApp> load) {
    this.load = load;
    current = load.get();
  }

  /** With no name, it is the default app. */
  public LiveApp(@Nullable String name, Path folder, Python python, Out err) {
    String spec = requireNonNullElse(name, Bundled.DEFAULT);
    String lower = spec.toLowerCase(Locale.ROOT);
    Consumer<String> tell = line -> err.verbatim(Style.Ink.DIM, line);
    Supplier<TracedApp> inPython = () -> new PythonApp(spec, folder, python, tell);
    boolean isBundled = Bundled.names().contains(spec);
    Path inFolder = isBundled ? null : javaAppIn(spec, folder);
    if (inFolder != null
        || lower.endsWith(".java")
        || lower.endsWith(".json")
        || lower.matches(".*\\.(java|json)['\"]")) {
      Path file = inFolder != null ? inFolder : Disk.path(folder, spec);
      remember(List.of(file));
      load =
          () ->
              file.toString().toLowerCase(Locale.ROOT).endsWith(".json")
                  ? ModelApp.ofSketch(Disk.readText(file), file)
                  : compile(file);
    } else if (isBundled) {
      (name == null
              ? NearbyApps.own(folder, python.environment()).map(own -> "add --app " + own)
              : NearbyApps.hiddenBy(name, folder).map(own -> "write " + own))
          .ifPresent(
              advice ->
                  err.verbatim(
                      Style.Ink.YELLOW,
                      "This is the bundled app " + spec + ". For your own, " + advice));
      load = Bundled.named(spec)::load;
    } else if (Twins.source(spec) != null) {
      load = () -> Twins.load(spec, folder, python.withoutMain(), tell);
    } else {
      load =
          Python.surelyNames(spec, folder)
              ? inPython
              : () -> installedModule(spec, folder, inPython);
    }
    current = load.get();
    if (current.runtime() == null && (python.asMain() || python.debug())) {
      err.verbatim(
          Style.Ink.YELLOW,
          (python.asMain() ? "--main" : "--debug")
              + " is for Python apps, so it does nothing for "
              + current.name()
              + ".");
    }
    remember(current.files());
  }

  private static @Nullable Path javaAppIn(String spec, Path folder) {
    Path named = Disk.path(folder, spec);
    boolean isPython =
        Stream.of("__init__.py", "app.py", "wsgi.py")
            .anyMatch(name -> Files.exists(named.resolve(name)));
    return isPython ? null : JavaApp.entryIn(named);
  }

  private TracedApp compile(Path file) {
    try {
      return JavaApp.load(Disk.readText(file), file);
    } catch (UserError e) {
      remember(JavaFolder.sources(file.resolveSibling(""))); // The mistake may be in a new file.
      throw e;
    }
  }

  /**
   * Tries the name as a module that is installed in Python. If that fails, it was probably a typo.
   */
  private static TracedApp installedModule(String spec, Path folder, Supplier<TracedApp> inPython) {
    try {
      if (Python.isModuleName(spec) && !Files.exists(Disk.path(folder, spec))) {
        return inPython.get();
      }
    } catch (LoadFailure failure) {
      if (!failure.foundNothing()) {
        throw failure;
      }
    }
    if (spec.contains(".") || spec.contains("/")) {
      throw new UserError(
          Disk.path(folder, spec)
              + " is not an app: give a .py or .java file, a .json sketch or a bundled app's name");
    }
    return Bundled.named(spec).load();
  }

  public TracedApp current() {
    return current;
  }

  /** Says why the current app is older than its files. Empty if it is not. */
  public String warning() {
    return warning;
  }

  /** Reloads first if a file was saved since the last look. After an error the old app stays. */
  public TracedApp upToDate(Out out, Out err) {
    remember(current.files());
    // A reload that another thread has begun has already marked the files as seen.
    if (isStale() || isReloading) {
      reload(out, err);
    }
    return current;
  }

  /**
   * The same for a busy server: at most a twentieth of its time goes to checking for saved files.
   */
  public TracedApp forRequest(Out out, Out err) {
    long now = System.nanoTime();
    if (now - nextLook >= 0) {
      upToDate(out, err);
      nextLook =
          now
              + Math.max(
                  LEAST_NANOS_BETWEEN_LOOKS,
                  Math.min(
                      20 * (System.nanoTime() - now),
                      5_000L * 20 * (files.watched().size() + current.fileUse().watched().size())));
    }
    return current;
  }

  /** Every file that the app has used, in this version or an earlier one. */
  public List<Path> inputs() {
    remember(current.files());
    current.fileUse().opened().forEach(files::open);
    return files.opened();
  }

  private void remember(List<Path> more) {
    more.forEach(files::watch);
  }

  private boolean isStale() {
    return files.wasSaved() || current.fileUse().wasSaved();
  }

  /** Requests that come meanwhile wait here, and get the new app. */
  private synchronized void reload(Out out, Out err) {
    if (!isStale()) {
      return;
    }
    isReloading = true;
    try {
      files.catchUp();
      current.fileUse().catchUp();
      current.fileUse().opened().forEach(files::open);
      TracedApp old = current;
      current = load.get();
      warning = "";
      old.handOverTo(current);
      out.say(Style.Ink.GREEN, "Reloaded " + current.name() + ".");
    } catch (UserError e) {
      remember(e instanceof LoadFailure failure ? failure.files() : List.of());
      warning =
          "Your last change is not running: "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      err.complain(
          e.getMessage() + "\nThe last good version of " + current.name() + " keeps running.");
    } finally {
      isReloading = false;
    }
  }

  @Override
  public void close() {
    current.close();
  }
}
