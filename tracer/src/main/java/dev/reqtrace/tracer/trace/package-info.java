/** The immutable record of one request. Every view of it is a function of these values. */
package dev.reqtrace.tracer.trace;
