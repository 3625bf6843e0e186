package dev.reqtrace.tracer.internal.request;

import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.UserError;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads the files that a request names with {@code @}, up to one limit for them all. */
final class Attachments {
  static final int MAX_BYTES = 32 << 20;

  private final Path folder;
  private final List<Path> files = new ArrayList<>();
  private long size;

  Attachments(Path folder) {
    this.folder = folder;
  }

  byte[] read(String name) {
    if (name.equals("-")) {
      throw new UserError("reading standard input with @- is not supported; name a file");
    }
    Path file = Disk.path(folder, name);
    if (size + file.toFile().length() > MAX_BYTES) {
      throw new UserError(file + " makes the request larger than the limit of 32 MiB");
    }
    byte[] content = Disk.read(file, MAX_BYTES);
    size += content.length;
    files.add(file);
    return content;
  }

  List<Path> files() {
    return files;
  }
}
