package dev.reqtrace.tracer.trace;

/**
 * What a trace keeps of a body.
 *
 * @param text its first 64 KiB; empty if it is binary
 * @param size the bytes in the whole body
 * @param binary whether it was something other than UTF-8 text
 * @param cut whether the text is only the beginning
 */
public record Body(String text, long size, boolean binary, boolean cut) {}
