package dev.reqtrace.packaging;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** Gathers all that an installed reqtrace needs, and writes it as an archive and as a wheel. */
public final class Packages {
  /** What the jar and the compiler need, and what a learner's small app is likely to use. */
  private static final String MODULES =
      "java.base,java.management,java.naming,java.net.http,java.sql,jdk.charsets,jdk.compiler,jdk.unsupported,jdk.zipfs";

  private Packages() {}

  /** The arguments are the checkout's folder and the version. */
  public static void main(String[] args) throws Exception {
    Path root = Path.of(args[0]).toRealPath();
    String version = args[1];
    Path jar = root.resolve("tracer/target/reqtrace.jar");
    Platform platform = Platform.here(jar);

    SortedMap<String, Entry> files = runtime(emptied(root.resolve("packaging/target/runtime")));
    files.put("lib/reqtrace.jar", new Entry(platform.withOwnLibrariesOnly(jar), false));
    files.put("bin/reqtrace", new Entry(Files.readAllBytes(root.resolve("reqtrace")), true));
    files.put("bin/reqtrace.cmd", Entry.of(root.resolve("reqtrace.cmd")));
    files.putAll(Notices.of(root.resolve("tracer/target/libraries.txt")));

    Path dist = Files.createDirectories(emptied(root.resolve("target/dist")));
    String name = "reqtrace-" + version + "-" + platform.name();
    SortedMap<String, Entry> archived = Entry.below(name + "/", files);
    if (platform.isWindows()) {
      Entry.writeZip(archived, dist.resolve(name + ".zip"));
    } else {
      Entry.writeTar(archived, dist.resolve(name + ".tar.gz"));
    }
    new Wheel(version, platform.wheelTag())
        .write(
            files, Entry.of(root.resolve("packaging/src/main/python/reqtrace/__main__.py")), dist);
    try (Stream<Path> written = Files.list(dist)) {
      written.sorted().forEach(file -> System.out.println("Wrote " + file));
    }
  }

  private static SortedMap<String, Entry> runtime(Path folder) throws IOException {
    // Stripping native code needs objcopy on Linux, which not every machine has.
    if (!jlink(folder, "--strip-debug").isEmpty()) {
      String complaint = jlink(emptied(folder), "--strip-java-debug-attributes");
      if (!complaint.isEmpty()) {
        throw new IOException("jlink failed; it needs a JDK with its jmods folder: " + complaint);
      }
    }
    SortedMap<String, Entry> files = new TreeMap<>();
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        files.put(
            "runtime/" + folder.relativize(file).toString().replace('\\', '/'), Entry.of(file));
      }
    }
    return files;
  }

  /** Returns what jlink said if it failed, and otherwise nothing. */
  private static String jlink(Path folder, String stripping) {
    StringWriter said = new StringWriter();
    PrintWriter out = new PrintWriter(said, true);
    // Up to Java 21, https needs a module of its own.
    String modules = MODULES + (Runtime.version().feature() < 22 ? ",jdk.crypto.ec" : "");
    String[] arguments = {
      "--add-modules",
      modules,
      stripping,
      "--no-man-pages",
      "--no-header-files",
      "--output",
      folder.toString()
    };
    int status = ToolProvider.findFirst("jlink").orElseThrow().run(out, out, arguments);
    return status == 0 ? "" : "status " + status + ". " + said;
  }

  private static Path emptied(Path folder) throws IOException {
    if (Files.exists(folder)) {
      try (Stream<Path> all = Files.walk(folder)) {
        for (Path file : all.sorted(Comparator.reverseOrder()).toList()) {
          file.toFile().setWritable(true); // Windows does not delete a read-only file.
          Files.delete(file);
        }
      }
    }
    return folder;
  }
}
