package dev.reqtrace.app;

import dev.reqtrace.app.events.Address;
import dev.reqtrace.app.events.Candidate;
import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.Describe;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the handler for an error as Flask does. A handler for the status beats any for a class;
 * then the innermost blueprint wins; then the nearest class.
 */
final class ErrorHandlers {
  static final Step HANDLE = Step.of("handle error");

  private ErrorHandlers() {}

  /** Searches the scopes, which are listed outermost first, and reports on every handler. */
  static @Nullable Hook find(Ctx ctx, Exception error, List<? extends Scope> scopes) {
    List<Hook> fitting = fitting(error, scopes);
    if (ctx.reporter.on()) {
      ctx.reporter.note("handling", name(error));
      ctx.app.visit(
          Address.TOP,
          (address, scope) -> report(ctx, error, fitting, scopes.contains(scope), address, scope));
    }
    return fitting.isEmpty() ? null : fitting.get(0);
  }

  static boolean exists(Exception error, List<? extends Scope> scopes) {
    return !fitting(error, scopes).isEmpty();
  }

  static @Nullable Object run(Ctx ctx, Hook handler, Exception error) throws Exception {
    ctx.reporter.summary(name(error) + " → " + handler.name());
    Object answer = ctx.hooks.call(handler, error);
    boolean statusGiven = answer instanceof Response || ctx.exchange().pendingStatus != 0;
    if (handler.kind == HookKind.ERROR_HANDLER && answer != null && !statusGiven) {
      ctx.reporter.trap(handler.name() + " gave no status, so the error goes out as 200 OK");
    }
    return answer;
  }

  /** The handlers that could take the error, best first. */
  private static List<Hook> fitting(Exception error, List<? extends Scope> scopes) {
    List<Hook> byStatus = new ArrayList<>();
    List<Hook> byClass = new ArrayList<>();
    for (int i = scopes.size() - 1; i >= 0; i--) {
      List<Hook> handlers = scopes.get(i).hooks(HookKind.ERROR_HANDLER);
      if (error instanceof HttpError http) {
        collect(handlers, http.status(), byStatus);
      }
      for (Class<?> type = error.getClass(); type != null; type = type.getSuperclass()) {
        collect(handlers, type, byClass);
      }
    }
    byStatus.addAll(byClass);
    return byStatus;
  }

  /** Latest first, since a second handler for the same thing replaces the first. */
  private static void collect(List<Hook> handlers, Object key, List<Hook> into) {
    for (int i = handlers.size() - 1; i >= 0; i--) {
      if (handlers.get(i).enabled && key.equals(handlers.get(i).key)) {
        into.add(handlers.get(i));
      }
    }
  }

  private static void report(
      Ctx ctx, Exception error, List<Hook> fitting, boolean entered, Address address, Scope scope) {
    List<Hook> own = scope.hooks(HookKind.ERROR_HANDLER);
    for (Hook handler : own) {
      int rank = fitting.indexOf(handler);
      String reason;
      if (!handler.enabled) {
        reason = "disabled";
      } else if (!entered) {
        reason = "it belongs to " + address + ", and the error did not happen in there";
      } else if (rank < 0) {
        reason = "it is for " + handler.label() + ", and the error is " + name(error);
      } else if (rank == 0) {
        reason = "it is the closest fit for " + name(error);
      } else {
        reason = "it fits, but " + whyBetter(fitting.get(0), handler, own.contains(fitting.get(0)));
      }
      ctx.reporter.consider(
          new Candidate(
              handler.name(),
              handler.label(),
              handler.source,
              rank == 0,
              rank >= 0 || !entered,
              reason));
    }
  }

  private static String whyBetter(Hook winner, Hook loser, boolean sameScope) {
    if (winner.key instanceof Integer && loser.key instanceof Class<?>) {
      return winner.name() + " is for the very status, which beats any class";
    }
    if (!sameScope) {
      return winner.name() + " is closer to the route";
    }
    return Objects.equals(winner.key, loser.key)
        ? winner.name() + " was registered later for the same thing"
        : winner.name() + " is for a nearer class, " + winner.label();
  }

  private static String name(Exception error) {
    return error instanceof HttpError http
        ? Integer.toString(http.status())
        : Describe.typeName(error);
  }
}
