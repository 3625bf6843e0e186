/** What the framework tells an observer. The framework knows nothing more of tracing than this. */
package dev.reqtrace.app.events;
