/**
 * Pictures of a trace, as shapes that each know the stops at which they are seen. The page only
 * turns them into SVG.
 */
package dev.reqtrace.tracer.internal.picture;
