package dev.reqtrace.tracer.internal.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.text.Text;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;

/** Compiles a Java file, and those beside it that it needs, without writing anything to disk. */
final class MemoryCompiler {
  private static final int MAX_ERRORS = 3;
  private static final int SHOWN_BEFORE_CARET = 64;

  private MemoryCompiler() {}

  /** Throws a UserError with file, line and caret. */
  static Compilation compile(String text, Path file) {
    DiagnosticCollector<JavaFileObject> problems = new DiagnosticCollector<>();
    JavaFileManager standard =
        ToolProvider.getSystemJavaCompiler().getStandardFileManager(problems, Locale.ROOT, UTF_8);
    try (JavaSources files = new JavaSources(standard, file, text)) {
      // Compile the file alone first, so that an unrelated Response.java in the folder cannot hide
      // the framework's.
      // The last try has no loop guards, so that errors quote the text as the learner wrote it.
      if (compiles(files, new DiagnosticCollector<>())
          || compiles(files.withNeighbours(), new DiagnosticCollector<>())
          || compiles(files.asWritten(), problems)) {
        return new Compilation(files.classes, files.read, files.listed);
      }
      throw failure(problems, files, file);
    } catch (IOException e) {
      throw UserError.of("compile", file, e);
    } catch (RuntimeException e) {
      throw e.getCause() instanceof UserError unreadable ? unreadable : e; // The compiler wraps it.
    }
  }

  private static boolean compiles(JavaSources files, DiagnosticCollector<JavaFileObject> problems) {
    List<String> options =
        List.of(
            "-g",
            "-proc:none",
            "-XDstringConcat=inline", // invokedynamic takes 30 ms to start.
            "-Xprefer:source",
            "-sourcepath",
            "",
            "-classpath",
            System.getProperty("java.class.path"));
    return ToolProvider.getSystemJavaCompiler()
        .getTask(Writer.nullWriter(), files, problems, options, null, List.of(files.main()))
        .call();
  }

  private static UserError failure(
      DiagnosticCollector<JavaFileObject> problems, JavaSources files, Path file) {
    List<String> errors =
        problems.getDiagnostics().stream()
            .filter(problem -> problem.getKind() == Diagnostic.Kind.ERROR)
            .map(
                problem -> {
                  Path at =
                      problem.getSource() instanceof JavaSources.SourceFile one ? one.path : file;
                  return describe(problem, files.read.getOrDefault(at, ""), at);
                })
            .toList();
    String more =
        errors.size() > MAX_ERRORS ? "\nand " + (errors.size() - MAX_ERRORS) + " more" : "";
    return new UserError(
        errors.isEmpty()
            ? file + ": the compiler could not compile this file"
            : errors.stream().limit(MAX_ERRORS).collect(joining("\n")) + more);
  }

  private static String describe(Diagnostic<?> problem, String text, Path file) {
    String message = problem.getMessage(Locale.ROOT);
    if (problem.getPosition() < 0) {
      return file + ": " + message;
    }
    int at = (int) Math.min(problem.getPosition(), text.length());
    int start = text.lastIndexOf('\n', at - 1) + 1;
    start = Math.max(start, at - SHOWN_BEFORE_CARET); // A line that wraps would lose its caret.
    String line = Text.take(text.substring(start).lines().findFirst().orElse(""), 79);
    String caret = text.substring(start, at).replaceAll("[^\t]", " ") + "^";
    String[] parts = message.split("\n", 2);
    return file
        + ":"
        + problem.getLineNumber()
        + ": "
        + parts[0]
        + "\n"
        + line
        + "\n"
        + caret
        + (parts.length > 1 ? "\n" + parts[1] : "");
  }
}
