package dev.reqtrace.tracer.internal.record;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.App;
import dev.reqtrace.app.events.Source;
import dev.reqtrace.tracer.trace.Excerpt;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An app, the name it was loaded by, and the way to its source. */
public final class LoadedApp {
  private final String name;
  private final App app;
  private final Function<String, @Nullable String> sourceFiles;
  private final Map<String, List<String>> files = new ConcurrentHashMap<>();
  private final Map<Source, Excerpt> excerpts = new ConcurrentHashMap<>();

  /** {@code sourceFiles} gives the text of a file that a {@link Source} names, or null. */
  public LoadedApp(String name, App app, Function<String, @Nullable String> sourceFiles) {
    this.name = name;
    this.app = app;
    this.sourceFiles = sourceFiles;
  }

  public String name() {
    return name;
  }

  public App app() {
    return app;
  }

  /** The lines of a source file, without the secret key; none if the file is not at hand. */
  public List<String> lines(String file) {
    return files.computeIfAbsent(
        file,
        unused ->
            app.inspector()
                .hideSecretKeys(requireNonNullElse(sourceFiles.apply(file), ""))
                .lines()
                .toList());
  }

  public Excerpt excerpt(Source source) {
    Excerpt known = excerpts.get(source);
    return known != null
        ? known
        : excerpts.computeIfAbsent(source, at -> Excerpts.at(at, lines(at.file())));
  }
}
