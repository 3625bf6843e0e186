package dev.reqtrace.app;

import dev.reqtrace.app.events.Step;
import java.util.Locale;

/** The kinds of hook, in the order in which a request meets them. */
enum HookKind {
  MIDDLEWARE,
  PROCESSOR,
  LOAD_HOOK,
  UNLOAD_HOOK,
  SESSIONS,
  BEFORE_FIRST_REQUEST,
  URL_VALUE_PREPROCESSOR,
  BEFORE_REQUEST,
  DECORATOR,
  CONTEXT_PROCESSOR,
  ERROR_HANDLER,
  NOT_FOUND,
  INTERNAL_ERROR,
  AFTER_THIS_REQUEST,
  AFTER_REQUEST,
  TEARDOWN_REQUEST,
  TEARDOWN_APPCONTEXT,
  SIGNAL;

  final String role = name().toLowerCase(Locale.ROOT);

  /** The step that gathers the hooks of this kind in a trace. */
  Step group() {
    return Step.of(role);
  }

  /** Some kinds share a list, because their order among each other matters. */
  HookKind list() {
    return switch (this) {
      case LOAD_HOOK, UNLOAD_HOOK, SESSIONS -> PROCESSOR;
      case NOT_FOUND, INTERNAL_ERROR -> ERROR_HANDLER;
      default -> this;
    };
  }
}
