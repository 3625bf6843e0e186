package dev.reqtrace.tracer.internal.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.tracer.internal.io.UserError;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/** Compiles one Java file without writing anything to disk. */
final class MemoryCompiler {
  private static final int MAX_ERRORS = 3;

  private MemoryCompiler() {}

  /** The bytes of each class, or a UserError with file, line and caret. */
  static Map<String, byte[]> compile(String text, Path file) {
    DiagnosticCollector<JavaFileObject> problems = new DiagnosticCollector<>();
    Map<String, byte[]> classes = new TreeMap<>();
    JavaFileManager standard =
        ToolProvider.getSystemJavaCompiler().getStandardFileManager(problems, Locale.ROOT, UTF_8);
    try (JavaFileManager files = new Collecting(standard, classes)) {
      String guarded = LoopGuards.add(text, task(text, file, files, new DiagnosticCollector<>()));
      // Errors are told of the text as the learner wrote it.
      if (task(guarded, file, files, new DiagnosticCollector<>()).call()
          || task(text, file, files, problems).call()) {
        return classes;
      }
    } catch (IOException e) {
      throw UserError.of("compile", file, e);
    }
    List<String> errors =
        problems.getDiagnostics().stream()
            .filter(problem -> problem.getKind() == Diagnostic.Kind.ERROR)
            .map(problem -> describe(problem, text, file))
            .toList();
    String more =
        errors.size() > MAX_ERRORS ? "\nand " + (errors.size() - MAX_ERRORS) + " more" : "";
    throw new UserError(
        errors.isEmpty()
            ? file + ": the compiler gave up on this file"
            : errors.stream().limit(MAX_ERRORS).collect(joining("\n")) + more);
  }

  private static JavaCompiler.CompilationTask task(
      String text, Path file, JavaFileManager files, DiagnosticCollector<JavaFileObject> problems) {
    List<String> options =
        List.of(
            "-g",
            "-proc:none",
            "-implicit:none",
            "-sourcepath",
            "",
            "-classpath",
            System.getProperty("java.class.path"));
    JavaFileObject source =
        new SimpleJavaFileObject(file.toUri(), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return text;
          }

          @Override
          public boolean isNameCompatible(String className, JavaFileObject.Kind kind) {
            return String.valueOf(file.getFileName()).equalsIgnoreCase(className + ".java");
          }
        };
    return ToolProvider.getSystemJavaCompiler()
        .getTask(Writer.nullWriter(), files, problems, options, null, List.of(source));
  }

  private static String describe(Diagnostic<?> problem, String text, Path file) {
    String message = problem.getMessage(Locale.ROOT);
    if (problem.getPosition() < 0) {
      return file + ": " + message;
    }
    int at = (int) Math.min(problem.getPosition(), text.length());
    int start = text.lastIndexOf('\n', at - 1) + 1;
    String line = text.substring(start).lines().findFirst().orElse("");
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

  private static final class Collecting extends ForwardingJavaFileManager<JavaFileManager> {
    private final Map<String, byte[]> classes;

    Collecting(JavaFileManager standard, Map<String, byte[]> classes) {
      super(standard);
      this.classes = classes;
    }

    @Override
    public JavaFileObject getJavaFileForOutput(
        Location location, String name, JavaFileObject.Kind kind, FileObject sibling) {
      return new SimpleJavaFileObject(URI.create("memory:///class"), kind) {
        @Override
        public OutputStream openOutputStream() {
          return new ByteArrayOutputStream() {
            @Override
            public void close() {
              classes.put(name, toByteArray());
            }
          };
        }
      };
    }
  }
}
