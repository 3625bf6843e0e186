/** The course as static pages. Every word, verdict and picture in them is worked out here. */
package dev.reqtrace.tracer.internal.site;
