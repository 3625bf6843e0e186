package dev.reqtrace.tracer.internal.site;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.tracer.internal.io.Disk;
import java.util.List;

/** Prism, which colours the code in a page. The pom names the same version and files. */
final class Highlighter {
  private static final String ROOT = "META-INF/resources/webjars/prismjs/1.30.0/";

  /** Each needs only those before it. */
  private static final List<String> PARTS =
      List.of(
          "core",
          "markup",
          "css",
          "clike",
          "javascript",
          "java",
          "python",
          "diff",
          "json",
          "bash",
          "sql");

  private Highlighter() {}

  static String script() {
    return "/* Prism, prismjs.com\n\n"
        + file("LICENSE")
        + "*/\n"
        + PARTS.stream()
            .map(part -> file("components/prism-" + part + ".min.js"))
            .collect(joining("\n"));
  }

  private static String file(String name) {
    return requireNonNull(Disk.resource(ROOT + name), name);
  }
}
