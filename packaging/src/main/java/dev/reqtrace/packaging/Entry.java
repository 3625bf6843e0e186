package dev.reqtrace.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.UnixStat;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;

/** One file of a package. A link is stored as a copy, since a wheel cannot hold links. */
@SuppressWarnings("ArrayRecordComponent") // Entries are never compared.
record Entry(byte[] bytes, boolean isProgram) {
  static Entry of(Path file) throws IOException {
    return new Entry(Files.readAllBytes(file), Files.isExecutable(file));
  }

  static Entry of(String text) {
    return new Entry(text.getBytes(UTF_8), false);
  }

  static SortedMap<String, Entry> below(String folder, Map<String, Entry> files) {
    SortedMap<String, Entry> moved = new TreeMap<>();
    files.forEach((name, entry) -> moved.put(folder + name, entry));
    return moved;
  }

  private int mode() {
    return UnixStat.FILE_FLAG | (isProgram ? 0755 : 0644);
  }

  static void writeZip(Map<String, Entry> files, Path zip) throws IOException {
    try (ZipArchiveOutputStream out = new ZipArchiveOutputStream(zip)) {
      for (Map.Entry<String, Entry> file : files.entrySet()) {
        ZipArchiveEntry head = new ZipArchiveEntry(file.getKey());
        head.setUnixMode(file.getValue().mode());
        head.setSize(file.getValue().bytes.length);
        out.putArchiveEntry(head);
        out.write(file.getValue().bytes);
        out.closeArchiveEntry();
      }
    }
  }

  static void writeTar(Map<String, Entry> files, Path tar) throws IOException {
    try (TarArchiveOutputStream out =
        new TarArchiveOutputStream(
            new GZIPOutputStream(new BufferedOutputStream(Files.newOutputStream(tar))))) {
      out.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
      for (Map.Entry<String, Entry> file : files.entrySet()) {
        TarArchiveEntry head = new TarArchiveEntry(file.getKey());
        head.setMode(file.getValue().mode());
        head.setSize(file.getValue().bytes.length);
        head.setModTime(System.currentTimeMillis() / 1000 * 1000);
        out.putArchiveEntry(head);
        out.write(file.getValue().bytes);
        out.closeArchiveEntry();
      }
    }
  }
}
