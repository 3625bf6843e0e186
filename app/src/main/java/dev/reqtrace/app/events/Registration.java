package dev.reqtrace.app.events;

/**
 * A route, hook or handler that an app was given at set-up time.
 *
 * @param name its registered name
 * @param role {@code route}, {@code mount}, {@code decorator} or a hook kind such as {@code
 *     before_request}
 * @param address the sub-app or blueprint that it belongs to
 * @param detail a route's methods and pattern, what a handler or receiver is for, or the route that
 *     a decorator wraps; else empty
 * @param source where it was registered
 * @param enabled false while it is switched off
 */
public record Registration(
    String name, String role, Address address, String detail, Source source, boolean enabled) {}
