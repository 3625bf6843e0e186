package dev.reqtrace.app;

import static java.util.Objects.requireNonNull;

import dev.reqtrace.app.internal.Failures;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A class with one method for each HTTP method: web.py's {@code GET(Ctx)} or Flask's {@code
 * get(Ctx)}. Every request gets a new instance.
 */
final class HandlerClass {
  private static final List<String> KNOWN =
      List.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS");

  private final Constructor<?> constructor;
  private final Map<String, Method> methods = new LinkedHashMap<>();

  HandlerClass(Class<?> type) {
    try {
      constructor = type.getDeclaredConstructor();
    } catch (NoSuchMethodException e) {
      throw new SetupError(
          type.getSimpleName() + " must be static and have a constructor without parameters");
    }
    constructor.setAccessible(true);
    for (String name : KNOWN) {
      for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
        for (Method method : owner.getDeclaredMethods()) {
          if (method.getName().equalsIgnoreCase(name)
              && Arrays.equals(method.getParameterTypes(), new Class<?>[] {Ctx.class})) {
            method.setAccessible(true);
            methods.putIfAbsent(name, method);
          }
        }
      }
    }
    if (methods.isEmpty()) {
      throw new SetupError(type.getSimpleName() + " has no method such as GET(Ctx ctx)");
    }
  }

  Set<String> methods() {
    return methods.keySet();
  }

  Handler handlerFor(String name) {
    Method method = requireNonNull(methods.getOrDefault(name, methods.get("GET")));
    return ctx -> {
      ctx.reporter.summary(
          "new " + constructor.getDeclaringClass().getSimpleName() + "()." + method.getName());
      try {
        return method.invoke(constructor.newInstance(), ctx);
      } catch (InvocationTargetException e) {
        throw e.getCause() instanceof Exception cause
            ? cause
            : Failures.unchecked(requireNonNull(e.getCause()));
      }
    };
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof HandlerClass that && constructor.equals(that.constructor);
  }

  @Override
  public int hashCode() {
    return constructor.hashCode();
  }
}
