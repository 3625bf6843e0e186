package dev.reqtrace.tracer.internal.load;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Inspector;
import dev.reqtrace.app.Request;
import dev.reqtrace.app.SetupError;
import dev.reqtrace.app.Wire;
import dev.reqtrace.app.events.Listener;
import dev.reqtrace.app.events.Registration;
import dev.reqtrace.app.events.Source;
import dev.reqtrace.app.internal.report.Describe;
import dev.reqtrace.app.internal.report.NotModelled;
import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.mask.JavaAppSecrets;
import dev.reqtrace.tracer.internal.record.Observer;
import dev.reqtrace.tracer.internal.record.SourceFiles;
import dev.reqtrace.tracer.internal.record.TracedApp;
import dev.reqtrace.tracer.internal.sketch.HookKinds;
import dev.reqtrace.tracer.internal.sketch.Script;
import dev.reqtrace.tracer.internal.sketch.Sketch;
import dev.reqtrace.tracer.internal.sketch.Verbs;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.trace.Excerpt;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An app of the mini framework, running in this process. */
public sealed class ModelApp implements TracedApp permits OwnFrameworkApp {

  private final String name;
  private final App app;
  private final Inspector inspector;
  private final SourceFiles source;
  private final List<Path> watched;
  private final Function<String, @Nullable String> files;
  private @Nullable JavaAppSecrets surroundings;
  private int added;

  /** {@code files} gives the text of a file that a {@link Source} names, or null. */
  public ModelApp(String name, App app, Function<String, @Nullable String> files) {
    this(name, app, files, List.of());
  }

  ModelApp(String name, App app, Function<String, @Nullable String> files, List<Path> watched) {
    this.watched = watched;
    this.files = files;
    this.name = name;
    this.app = app;
    inspector = app.inspector();
    source =
        new SourceFiles() {
          @Override
          protected String read(String file) {
            return hideSecretKeys(requireNonNullElse(files.apply(file), ""));
          }

          @Override
          protected Excerpt cut(Source at, List<String> file) {
            return JavaExcerpts.at(at, file);
          }

          @Override
          public Excerpt ofStage(String stage) {
            String method = stage.isEmpty() ? "run" : stage.replace("_r", "R");
            return requireNonNull(FrameworkSource.of("Lifecycle")).method(method);
          }
        };
  }

  /** For an app whose source is not available. */
  public ModelApp(String name, App app) {
    this(name, app, file -> null);
  }

  public static ModelApp ofSketch(String text, Path file) {
    String name = String.valueOf(file.getFileName());
    return new ModelApp(name, Sketch.load(text, file), source -> source.equals(name) ? text : null);
  }

  public App app() {
    return app;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<Path> files() {
    return watched;
  }

  @Override
  public String dialect() {
    return inspector.dialect();
  }

  @Override
  public void serve(Request request, Wire wire, Listener listener) {
    Checkpoint.forget(Thread.currentThread()); // Ctrl-C may have missed the last request.
    if (listener instanceof Observer values) {
      surroundings().tell(values);
      app.config()
          .asMap()
          .forEach(
              (name, value) -> {
                if (value instanceof String text) {
                  values.valueFrom(name, text, true);
                }
              });
    }
    answer(request, wire, listener);
  }

  void answer(Request request, Wire wire, Listener listener) {
    app.serve(request, wire, listener);
  }

  private synchronized JavaAppSecrets surroundings() {
    if (surroundings == null) {
      String code =
          registrations().stream()
              .map(r -> r.source().file())
              .distinct()
              .map(files)
              .filter(Objects::nonNull)
              .collect(joining("\n"));
      surroundings = new JavaAppSecrets(code, System.getenv());
    }
    return surroundings;
  }

  @Override
  public void interrupt(Thread request) {
    Checkpoint.stop(request);
    request.interrupt();
  }

  @Override
  public List<Registration> registrations() {
    return inspector.registrations();
  }

  @Override
  public Map<String, String> settings() {
    Map<String, String> settings = new TreeMap<>();
    app.config().asMap().forEach((key, value) -> settings.put(key, Describe.value(value)));
    NotModelled.among(settings.keySet())
        .forEach(key -> settings.merge(key, " (not modelled: no effect here)", String::concat));
    return settings;
  }

  @Override
  public SourceFiles source() {
    return source;
  }

  @Override
  public String hideSecretKeys(String text) {
    return inspector.hideSecretKeys(text);
  }

  @Override
  public boolean setEnabled(Predicate<Registration> which, boolean enabled) {
    return !inspector.setEnabled(which, enabled).isEmpty();
  }

  @Override
  public void addHook(String kind, String target, String hookName, List<String> actions) {
    Script script = new Script(new Verbs(kind, dialect()));
    Runnable register =
        () -> {
          actions.forEach(script::add);
          HookKinds.register(app, app, kind, target, hookName, script);
        };
    try {
      inspector.edit(() -> new Source("added", ++added).claim(register));
    } catch (SetupError e) {
      throw new UserError(Text.firstWord(String.valueOf(e.getMessage())).rest(), e);
    }
  }

  @Override
  public @Nullable Consumer<String> setter(String key) {
    return Inspector.setter(key);
  }

  @Override
  public List<String> exceptionNames() {
    return List.of(
        "IllegalStateException",
        "IllegalArgumentException",
        "NumberFormatException",
        "NullPointerException",
        "RuntimeException",
        "IOException");
  }

  @Override
  public Exception exception(String className) {
    for (String prefix : List.of("java.lang.", "java.io.", "java.util.", "")) {
      try {
        return Class.forName(prefix + className, false, null)
            .asSubclass(Exception.class)
            .getConstructor()
            .newInstance();
      } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
        // Perhaps it is in the next package.
      }
    }
    throw new UserError(Spelling.unknown("exception class", className, exceptionNames()));
  }
}
