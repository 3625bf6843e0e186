package dev.reqtrace.tracer.internal.python;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import dev.reqtrace.app.events.Address;
import dev.reqtrace.app.events.Registration;
import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.report.Steps;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.FileUse;
import dev.reqtrace.tracer.internal.io.UserError;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the probe has said of the app as a whole. Its reports on requests refer to this by number.
 */
final class Catalog {
  /** Something that the app registered. */
  record Entry(Step step, Address address, String detail) {
    Registration registration(boolean enabled) {
      return Steps.registration(step, address, detail, enabled);
    }
  }

  private final Map<Integer, Step> steps = new ConcurrentHashMap<>();
  private final Map<String, Path> paths = new ConcurrentHashMap<>();
  private final Map<String, String> ownTexts = new ConcurrentHashMap<>();
  final FunctionIndex functions = new FunctionIndex();
  final FileUse fileUse = new FileUse();
  final List<Entry> entries = new CopyOnWriteArrayList<>();
  private volatile Message.@Nullable Ready ready;

  void take(Message.OfApp message) {
    if (message instanceof Message.File file) {
      file(file.name(), Path.of(file.path()), file.own());
    } else if (message instanceof Message.Opened opened) {
      withPath(opened.path(), fileUse::open);
    } else if (message instanceof Message.Watch watch) {
      withPath(watch.path(), fileUse::watch);
    } else if (message instanceof Message.Unwatch unwatch) {
      withPath(unwatch.path(), fileUse::unwatch);
    } else if (message instanceof Message.Functions more) {
      functions.add(more.functions());
    } else if (message instanceof Message.NewStep step) {
      steps.put(step.number(), new Step(step.kind(), step.name(), step.role(), step.source()));
    } else if (message instanceof Message.NewEntry entry) {
      Address address = new Address(entry.subApp(), entry.blueprint());
      entries.add(new Entry(requireNonNull(steps.get(entry.step())), address, entry.detail()));
    } else {
      ready = (Message.Ready) message;
    }
  }

  private static void withPath(String path, Consumer<Path> action) {
    try {
      action.accept(Path.of(path));
    } catch (InvalidPathException e) {
      return; // Java cannot name the file, so it cannot write over it either.
    }
  }

  /** The app's own files are read at once, so that what is shown is what is running. */
  private void file(String name, Path path, boolean isOwn) {
    if (paths.put(name, path) == null && isOwn) {
      ownTexts.put(name, read(path));
    }
  }

  /** Python has accepted the file, in whatever encoding it declares, so nothing is refused here. */
  private static String read(Path path) {
    try {
      return new String(Disk.read(path, 8 << 20), UTF_8).replace("\uFEFF", "");
    } catch (UserError unreadable) {
      return "";
    }
  }

  String text(String file) {
    Path path = paths.get(file);
    return path == null ? "" : requireNonNullElseGet(ownTexts.get(file), () -> read(path));
  }

  Step step(Message.StepId id) {
    return id.name() != null ? Steps.named(id.name()) : requireNonNull(steps.get(id.number()));
  }

  Message.Ready ready() {
    return requireNonNull(ready);
  }
}
