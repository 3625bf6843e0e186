/** The workings of the tracer. Not API: anything in or below this package may change. */
package dev.reqtrace.tracer.internal;
