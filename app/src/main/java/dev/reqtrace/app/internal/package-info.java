/** Helpers of the framework. Not API: anything in or below this package may change. */
package dev.reqtrace.app.internal;
