package dev.reqtrace.tracer.internal.load;

import dev.reqtrace.tracer.internal.io.Disk;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardLocation;

/** The compiler's files: the app's sources with their loops guarded, and its classes in memory. */
final class JavaSources extends ForwardingJavaFileManager<JavaFileManager> {

  /** In the order in which they were compiled, so the main file's come first. */
  final Map<String, byte[]> classes = new LinkedHashMap<>();

  final Map<Path, String> read = new LinkedHashMap<>();
  final Map<Path, List<Path>> listed = new LinkedHashMap<>();
  private final Path main;
  private final String mainPackage;
  private boolean seesNeighbours;
  private boolean guardsLoops = true;

  JavaSources(JavaFileManager standard, Path main, String text) {
    super(standard);
    this.main = main;
    mainPackage = JavaFolder.packageOf(text);
    read.put(main, text);
  }

  JavaFileObject main() {
    return new SourceFile(main, "");
  }

  JavaSources withNeighbours() {
    seesNeighbours = true;
    return this;
  }

  JavaSources asWritten() {
    guardsLoops = false;
    return this;
  }

  @Override
  public Iterable<JavaFileObject> list(
      Location location, String packageName, Set<JavaFileObject.Kind> kinds, boolean recurse)
      throws IOException {
    if (location != StandardLocation.SOURCE_PATH) {
      return super.list(location, packageName, kinds, recurse);
    }
    List<Path> files =
        seesNeighbours
            ? listed.computeIfAbsent(
                JavaFolder.place(main, mainPackage, packageName.replace('.', '/')),
                JavaFolder::sources)
            : List.of();
    return files.stream()
        .<JavaFileObject>map(file -> new SourceFile(file.normalize(), packageName))
        .toList();
  }

  @Override
  public String inferBinaryName(Location location, JavaFileObject file) {
    return file instanceof SourceFile own
        ? (own.packageName.isEmpty() ? "" : own.packageName + ".") + own.className()
        : super.inferBinaryName(location, file);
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

  /** It is read only if the compiler comes to need it. */
  final class SourceFile extends SimpleJavaFileObject {
    final Path path;
    private final String packageName;

    SourceFile(Path path, String packageName) {
      super(path.toUri(), JavaFileObject.Kind.SOURCE);
      this.path = path;
      this.packageName = packageName;
    }

    private String className() {
      return String.valueOf(path.getFileName()).replaceFirst("(?i)\\.java$", "");
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) throws IOException {
      String text = read.computeIfAbsent(path, Disk::readText);
      return guardsLoops ? LoopGuards.add(text) : text;
    }

    @Override
    public boolean isNameCompatible(String name, JavaFileObject.Kind kind) {
      return className().equalsIgnoreCase(name);
    }
  }
}
