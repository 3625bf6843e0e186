package dev.reqtrace.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * The licences and notices of all that a package bundles. A library without one stops the build.
 */
final class Notices {
  private static final Pattern NOTICE = Pattern.compile("(?i)META-INF/.*(LICEN[CS]E|NOTICE).*");

  private Notices() {}

  /** The list is a class path, as Maven writes it. */
  static Map<String, Entry> of(Path list) throws IOException {
    Map<String, Entry> files = new TreeMap<>();
    StringBuilder index =
        new StringBuilder(
            """
            This package of reqtrace bundles the following. Each library's licence and notices are in
            the folder of its name, beside this file.

            A Java runtime, made with jlink from %s %s (%s).
              Its licences and notices are in runtime/legal. Its source is at https://openjdk.org
            """
                .formatted(
                    System.getProperty("java.runtime.name"),
                    Runtime.version(),
                    System.getProperty("java.vendor")));
    List<String[]> known =
        new String(resource("libraries.txt"), UTF_8)
            .lines()
            .map(row -> row.split(" *\\| ", -1))
            .toList();
    for (String path : Files.readString(list).strip().split(File.pathSeparator, -1)) {
      String name = new File(path).getName().replace(".jar", "");
      String[] row =
          known.stream()
              .filter(one -> name.startsWith(one[0]))
              .findFirst()
              .orElseThrow(() -> new IOException("add " + name + " to notices/libraries.txt"));
      Map<String, Entry> own = inside(path);
      if (row.length > 3 && !row[3].equals("none")) {
        own.put("LICENSE.txt", new Entry(resource(row[3]), false));
      } else if (own.isEmpty() && row.length == 3) {
        throw new IOException(name + " has no licence file; name one in notices/libraries.txt");
      }
      files.putAll(Entry.below("notices/" + name + "/", own));
      index.append("%n%s%n  %s%n  %s%n".formatted(name, row[1], row[2]));
    }
    files.put("notices/NOTICE.txt", Entry.of(index.toString()));
    return files;
  }

  private static Map<String, Entry> inside(String jar) throws IOException {
    Map<String, Entry> found = new TreeMap<>();
    try (ZipFile zip = new ZipFile(jar)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (!entry.isDirectory() && NOTICE.matcher(entry.getName()).matches()) {
          found.put(
              new File(entry.getName()).getName(),
              new Entry(zip.getInputStream(entry).readAllBytes(), false));
        }
      }
    }
    return found;
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream in = Notices.class.getResourceAsStream("/notices/" + name)) {
      return requireNonNull(in, name).readAllBytes();
    }
  }
}
