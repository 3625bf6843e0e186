package dev.reqtrace.tracer.internal.facts;

import dev.reqtrace.tracer.trace.Trace;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells the files that a browser fetches for a page from the requests that a learner makes. */
public final class PageFiles {
  private static final Pattern KINDS =
      Pattern.compile("image|style|script|font|audio|video|track|manifest");

  /** A browser asks for these by itself, so it is no failure if they are missing. */
  private static final Pattern UNASKED =
      Pattern.compile("/favicon\\.ico|/apple-touch-icon[^/]*|/\\.well-known/appspecific/.*");

  private PageFiles() {}

  /** Whether a browser fetched this for a page, whatever came of it. */
  public static boolean isOne(Trace trace) {
    return KINDS.matcher(header(trace, "Sec-Fetch-Dest")).matches()
        || (isUnasked(trace) && !header(trace, "Sec-Fetch-Dest").matches("|document"));
  }

  /** Whether it is such a file, and did not fail. It then needs no row of its own. */
  public static boolean belongsToAPage(Trace trace) {
    return isOne(trace)
        && Crash.of(trace) == null
        && (trace.status() < 400 || (trace.status() == 404 && isUnasked(trace)));
  }

  /** The latest earlier page that the file names as its Referer, or else the latest page. */
  public static Optional<Trace> pageOf(Trace file, List<Trace> others) {
    String referer = header(file, "Referer").replaceFirst("^\\w+://[^/]*", "");
    return others.stream()
        .filter(page -> header(page, "Sec-Fetch-Dest").matches("document|i?frame"))
        .filter(page -> page.status() / 100 != 3 || page.status() == 304)
        .filter(page -> !page.startedAt().isAfter(file.startedAt()))
        .max(
            Comparator.comparing((Trace page) -> page.request().target().equals(referer))
                .thenComparing(Trace::startedAt));
  }

  private static boolean isUnasked(Trace trace) {
    return UNASKED.matcher(trace.request().target()).matches();
  }

  private static String header(Trace trace, String name) {
    return String.join(",", RequestState.header(trace, name));
  }
}
