/** Makes the packages that run without a JDK. It is part of the build, and not of the product. */
package dev.reqtrace.packaging;
