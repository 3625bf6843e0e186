package dev.reqtrace.tracer.internal.record;

import dev.reqtrace.app.Request;
import dev.reqtrace.app.Wire;
import dev.reqtrace.app.events.Listener;
import dev.reqtrace.app.events.Registration;
import dev.reqtrace.tracer.internal.facts.Evidence;
import dev.reqtrace.tracer.internal.io.FileUse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An app as the recorder, the debugger, the REPL and the server see it, whatever runs it. */
public interface TracedApp extends AutoCloseable {
  /** The name it was loaded by. */
  String name();

  /** {@code flask} or {@code webpy}. */
  String dialect();

  /** Such as {@code Flask 3.1.3 on Python 3.11.7}; null for the mini framework. */
  default @Nullable String runtime() {
    return null;
  }

  /** A framework that the learner wrote has no list of its routes and hooks to show or change. */
  default boolean isOnOwnFramework() {
    return false;
  }

  /** The files that it has turned out to be made of, beyond the one that it was loaded from. */
  default List<Path> files() {
    return List.of();
  }

  /** The files that its own process has used so far, if it has one. */
  default FileUse fileUse() {
    return new FileUse();
  }

  /** Answers a request on this thread, which the listener may hold up for as long as it likes. */
  void serve(Request request, Wire wire, Listener listener);

  /** Ends whatever the app is waiting for or looping in, in the request on that thread. */
  void interrupt(Thread request);

  List<Registration> registrations();

  /** Every function in the app's own files, if they are known. */
  default List<Evidence.Function> functions() {
    return List.of();
  }

  /** Each setting's name, and its value in words. */
  Map<String, String> settings();

  SourceFiles source();

  String hideSecretKeys(String text);

  /** Switches the routes and hooks that pass the test. Returns whether there were any. */
  boolean setEnabled(Predicate<Registration> which, boolean enabled);

  /** Adds a hook made of sketch actions, or throws UserError. */
  void addHook(String kind, String target, String name, List<String> actions);

  /**
   * On the thread of a request that is held up: a way to set {@code g.NAME} or {@code session.NAME}
   * in it, or null while that is not open. It throws IllegalStateException if the app refuses.
   */
  @Nullable Consumer<String> setter(String key);

  /**
   * On the same thread, for an app with a runtime: an expression's value. Throws as a setter does.
   */
  default String evaluate(String expression) {
    throw new IllegalStateException("only a Python app can evaluate expressions");
  }

  /** Some of the classes that {@link #exception} knows. */
  List<String> exceptionNames();

  /** What a listener throws to have an exception of this class thrown in the app. */
  Exception exception(String className);

  /** Closes this version of the app, now that a newer one has loaded. */
  default void handOverTo(TracedApp next) {
    close();
  }

  /** Lets go of the app, once the requests under way have ended. */
  @Override
  default void close() {}
}
