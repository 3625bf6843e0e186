package dev.reqtrace.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * The system that the build runs on, which is the one that the packages are for.
 *
 * @param system linux, macos or windows
 * @param processor as a wheel's tag names it, such as x86_64
 * @param ownLibraries the folders of the jar that hold this system's native code
 */
record Platform(String system, String processor, List<String> ownLibraries) {
  private static final Pattern NATIVE =
      Pattern.compile("(org/sqlite/native|org/jline/nativ)/[^/]+/.*");

  /** SQLite and JLine are asked which of their libraries they would load. */
  static Platform here(Path jar) throws IOException, ReflectiveOperationException {
    String name = System.getProperty("os.name", "").toLowerCase(Locale.ROOT);
    String system = name.startsWith("mac") ? "macos" : name.split(" ", -1)[0];
    String processor = System.getProperty("os.arch", "").replace("amd64", "x86_64");
    try (URLClassLoader product = new URLClassLoader(new URL[] {jar.toUri().toURL()}, null)) {
      return new Platform(
          system,
          system.equals("linux") ? processor : processor.replace("aarch64", "arm64"),
          List.of(
              "org/sqlite/native/" + folder(product, "org.sqlite.util.OSInfo") + "/",
              "org/jline/nativ/" + folder(product, "org.jline.nativ.OSInfo") + "/"));
    }
  }

  private static Object folder(ClassLoader product, String className)
      throws ReflectiveOperationException {
    return product
        .loadClass(className)
        .getMethod("getNativeLibFolderPathForCurrentOS")
        .invoke(null);
  }

  boolean isWindows() {
    return system.equals("windows");
  }

  String name() {
    return system + "-" + processor;
  }

  /** The runtime may need the C library or the macOS that it was made on, so the tag names that. */
  String wheelTag() throws IOException {
    if (isWindows()) {
      return "win_" + processor.replace("x86_64", "amd64");
    }
    if (system.equals("macos")) {
      return "macosx_"
          + System.getProperty("os.version", "").split("\\.", -1)[0]
          + "_0_"
          + processor;
    }
    Process getconf = new ProcessBuilder("sh", "-c", "getconf GNU_LIBC_VERSION").start();
    Matcher glibc =
        Pattern.compile("glibc (\\d+)\\.(\\d+)")
            .matcher(new String(getconf.getInputStream().readAllBytes(), UTF_8));
    return (glibc.find() ? "manylinux_" + glibc.group(1) + "_" + glibc.group(2) : system)
        + "_"
        + processor;
  }

  byte[] withOwnLibrariesOnly(Path jar) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipFile whole = ZipFile.builder().setPath(jar).get();
        ZipArchiveOutputStream out = new ZipArchiveOutputStream(bytes)) {
      whole.copyRawEntries(
          out,
          entry ->
              !NATIVE.matcher(entry.getName()).matches()
                  || ownLibraries.stream().anyMatch(entry.getName()::startsWith));
    }
    return bytes.toByteArray();
  }
}
