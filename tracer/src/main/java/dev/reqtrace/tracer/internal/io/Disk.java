package dev.reqtrace.tracer.internal.io;

import dev.reqtrace.app.internal.http.TextFiles;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Reading and writing whole files, with errors that a user can act on. */
public final class Disk {
  private static final int MAX_TEXT_BYTES = 8 << 20;

  private Disk() {}

  /** A path as typed, relative to a folder. Quotes around it and a leading ~ are understood. */
  public static Path path(Path folder, String typed) {
    Typography.check(typed);
    String name = typed.replaceAll("^(['\"])(.*)\\1$", "$2");
    try {
      return name.startsWith("~/")
          ? Path.of(System.getProperty("user.home"), name.substring(2))
          : folder.resolve(name);
    } catch (InvalidPathException e) {
      throw new UserError(
          "'"
              + name
              + "' cannot be a file name here: "
              + e.getReason()
              + " (a name with non-ASCII characters needs a UTF-8 locale)",
          e);
    }
  }

  /** A sketch, lesson or Java file. */
  public static String readText(Path file) {
    byte[] bytes = read(file, MAX_TEXT_BYTES);
    try {
      return TextFiles.decode(bytes, file.toString());
    } catch (IOException e) {
      throw new UserError(String.valueOf(e.getMessage()), e);
    }
  }

  public static byte[] read(Path file, int maxBytes) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(maxBytes + 1);
      if (bytes.length > maxBytes) {
        throw new UserError(file + " is larger than the limit of " + (maxBytes >> 20) + " MiB");
      }
      return bytes;
    } catch (IOException e) {
      throw UserError.of("read", file, e);
    }
  }

  /** A text that ships in the jar, or null. */
  public static @Nullable String resource(String name) {
    try (InputStream in = Disk.class.getResourceAsStream("/" + name)) {
      return in == null ? null : TextFiles.decode(in.readAllBytes(), name);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Whether this is a pipe, a device or a name like /dev/stdout, which must not be replaced. */
  public static boolean isStream(Path file) {
    return (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file))
        || file.toAbsolutePath()
            .normalize()
            .toString()
            .matches("/dev/(std(out|err)|fd/\\d+)|/proc/\\w+/fd/\\d+");
  }

  /**
   * Throws if the file is read-only. The system would not stop root, nor a rename over the file.
   */
  public static void refuseReadOnly(Path file) throws IOException {
    if (Files.exists(file)
        && (!Files.isWritable(file)
            || (isPosix(file)
                && !PosixFilePermissions.toString(Files.getPosixFilePermissions(file))
                    .contains("w")))) {
      throw new IOException("it is read-only");
    }
  }

  private static boolean isPosix(Path file) {
    return file.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  /** Writes beside the file and then renames, so the file is either whole or as it was. */
  public static void write(Path file, Content content) {
    try {
      if (isStream(file) || Files.isDirectory(file)) {
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.APPEND)) {
          content.writeTo(out);
        }
        return;
      }
      refuseReadOnly(file);
      Path target =
          Files.exists(file)
              ? file.toRealPath()
              : Files.isSymbolicLink(file)
                  ? file.toAbsolutePath().resolveSibling(Files.readSymbolicLink(file))
                  : file.toAbsolutePath();
      Path draft =
          target.resolveSibling(
              ".reqtrace-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
      try {
        try (OutputStream out = Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW)) {
          content.writeTo(out);
        }
        if (Files.exists(target) && isPosix(target)) {
          Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
        }
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw UserError.of("write", file, e);
    }
  }

  public static void makeFolder(Path folder) {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw UserError.of("make the folder", folder, e);
    }
  }

  /**
   * reqtrace's folder inside the user's cache or state folder. By the XDG rules, a relative path in
   * the variable is ignored.
   */
  public static Path userFolder(Map<String, String> environment, String variable, String inHome) {
    String named = environment.getOrDefault(variable, "");
    String home = environment.getOrDefault("HOME", "");
    return new File(named).isAbsolute()
        ? Path.of(named, "reqtrace")
        : Path.of(
            new File(home).isAbsolute() ? home : System.getProperty("user.home"),
            inHome,
            "reqtrace");
  }
}
