package dev.reqtrace.packaging;

import java.io.IOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;

/** The package for pip, as PEP 427 defines it. */
record Wheel(String version, String platformTag) {
  void write(Map<String, Entry> product, Entry main, Path folder)
      throws IOException, NoSuchAlgorithmException {
    String tag = "py3-none-" + platformTag;
    String info = "reqtrace-" + version + ".dist-info/";
    Map<String, Entry> files = new LinkedHashMap<>(Entry.below("reqtrace/", product));
    files.put("reqtrace/__init__.py", Entry.of(""));
    files.put("reqtrace/__main__.py", main);
    files.put(
        info + "METADATA",
        Entry.of(
            """
            Metadata-Version: 2.1
            Name: reqtrace
            Version: %s
            Summary: Shows learners what a web framework does with a request.
            Requires-Python: >=3.9

            This wheel bundles a Java runtime and Java libraries. Their notices are in reqtrace/notices.
            """
                .formatted(version)));
    files.put(
        info + "WHEEL",
        Entry.of(
            "Wheel-Version: 1.0\nGenerator: reqtrace\nRoot-Is-Purelib: false\nTag: " + tag + "\n"));
    files.put(
        info + "entry_points.txt",
        Entry.of("[console_scripts]\nreqtrace = reqtrace.__main__:main\n"));
    StringBuilder record = new StringBuilder();
    for (Map.Entry<String, Entry> file : files.entrySet()) {
      byte[] bytes = file.getValue().bytes();
      String digest =
          Base64.getUrlEncoder()
              .withoutPadding()
              .encodeToString(MessageDigest.getInstance("SHA-256").digest(bytes));
      record.append(file.getKey() + ",sha256=" + digest + "," + bytes.length + "\n");
    }
    files.put(info + "RECORD", Entry.of(record + info + "RECORD,,\n"));
    Entry.writeZip(files, folder.resolve("reqtrace-" + version + "-" + tag + ".whl"));
  }
}
