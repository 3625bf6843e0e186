/** reqtrace as a library: trace requests to an app and assert on what happened. */
package dev.reqtrace.tracer;
