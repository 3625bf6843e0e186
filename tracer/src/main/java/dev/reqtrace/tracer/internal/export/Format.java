package dev.reqtrace.tracer.internal.export;

import dev.reqtrace.tracer.internal.io.Content;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.json.Documents;
import dev.reqtrace.tracer.internal.json.FileKind;
import dev.reqtrace.tracer.internal.json.TraceJson;
import dev.reqtrace.tracer.internal.mask.Masking;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.view.Tree;
import dev.reqtrace.tracer.trace.Trace;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The forms in which a trace can be written. */
public enum Format {
  // Longer endings first, so that .otlp.json is not taken for .json.
  PERFETTO(".perfetto.json", ".perfetto"),
  OTLP(".otlp.json", ".otlp"),
  JSON(".json", ".jsonl"),
  HTML(".html", ".htm"),
  MERMAID(".mmd", ".mermaid"),
  TREE(".txt", ".tree");

  private final String ending;
  private final String otherEnding;

  Format(String ending, String otherEnding) {
    this.ending = ending;
    this.otherEnding = otherEnding;
  }

  public static Format named(String name) {
    List<String> names = Stream.of(values()).map(Format::toString).toList();
    if (!names.contains(name.toLowerCase(Locale.ROOT))) {
      throw new UserError(Spelling.unknown("format", name, names));
    }
    return valueOf(name.toUpperCase(Locale.ROOT));
  }

  /** The format that a file's name asks for, or null. */
  public static @Nullable Format of(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    return Stream.of(values())
        .filter(f -> name.endsWith(f.ending) || name.endsWith(f.otherEnding))
        .findFirst()
        .orElse(null);
  }

  public String ending() {
    return ending;
  }

  /**
   * Secrets are masked unless {@code reveal}. The style matters only to the tree, and the other
   * traces only to HTML's pictures.
   */
  public Content of(Trace trace, List<Trace> others, boolean reveal, Style style) {
    UnaryOperator<Trace> shown = Masking.unless(reveal);
    return switch (this) {
      case TREE -> new Tree(style, Tree.Extent.FULL).of(shown.apply(trace));
      case JSON -> TraceJson.pretty(shown.apply(trace));
      case HTML -> ViewerPage.selfContained(ViewerPage.data(trace, others, shown));
      case MERMAID -> Content.of(Mermaid.of(shown.apply(trace)));
      case PERFETTO -> Perfetto.of(shown.apply(trace));
      case OTLP -> Otlp.of(shown.apply(trace));
    };
  }

  /** {@code inputs} are the files that the command has read, which it may not replace. */
  public void save(
      Trace trace, List<Trace> others, boolean reveal, Path file, Collection<Path> inputs) {
    Destination.check(file, inputs);
    boolean oneLine = this == JSON && file.toString().endsWith(".jsonl");
    Disk.write(
        file,
        oneLine
            ? Documents.line(TraceJson.of(Masking.unless(reveal).apply(trace), FileKind.EXPORT))
            : of(trace, others, reveal, Style.PLAIN));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
