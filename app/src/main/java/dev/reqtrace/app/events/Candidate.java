package dev.reqtrace.app.events;

/**
 * A route or an error handler that had a chance.
 *
 * @param name its registered name
 * @param label the pattern, status or class it is for
 * @param source where it was registered
 * @param won whether it was chosen
 * @param near whether it won or nearly did, which makes it worth showing unasked
 * @param reason why it won or lost
 */
public record Candidate(
    String name, String label, Source source, boolean won, boolean near, String reason) {}
