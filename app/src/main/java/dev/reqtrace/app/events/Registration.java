package dev.reqtrace.app.events;

/**
 * A route, hook or handler that an app was given at set-up time.
 *
 * @param name its registered name
 * @param role {@code route}, {@code mount}, {@code decorator} or a hook kind such as {@code
 *     before_request}
 * @param scope the dotted name of its blueprint or the prefix of its sub-app; empty for the app
 * @param detail a route's methods and pattern, what a handler or receiver is for, or the route that
 *     a decorator wraps; else empty
 * @param source where it was registered
 * @param enabled false while it is switched off
 */
public record Registration(
    String name, String role, String scope, String detail, Source source, boolean enabled) {}
