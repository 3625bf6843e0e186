package dev.reqtrace.tracer.internal.explain;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.events.Address;
import dev.reqtrace.app.events.Candidate;
import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Registration;
import dev.reqtrace.app.internal.report.Fact;
import dev.reqtrace.app.internal.report.Slot;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.LibraryCode;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The way a request took through routes, blueprints and sub-apps, read back from its trace. */
final class Routing {
  /** One match stage, and the app that it belongs to. */
  private record Match(Address app, Span span) {}

  private final Trace trace;
  private final Skips skips;
  private final List<Match> matches = new ArrayList<>();
  private final Set<Address> entered = new HashSet<>();
  private Address dispatched = Address.TOP;

  Routing(Trace trace, Skips skips) {
    this.skips = skips;
    this.trace = trace;
    walk(trace.root(), Address.TOP);
  }

  private void walk(Span parent, Address outer) {
    Address app = outer;
    if (!parent.attribute("dispatched").isEmpty()) {
      app = outer.intoSubApp(parent.attribute("dispatched"));
      dispatched = app;
    }
    for (Span span : parent.children()) {
      if (isStage(span, "load")) {
        entered.add(app);
      } else if (isStage(span, "match")) {
        matches.add(new Match(app, span));
        Address part = app;
        for (String name : Text.words(span.attribute("blueprint").replace('.', ' '))) {
          part = part.intoBlueprint(name);
          entered.add(part);
        }
      }
      if (isStage(parent, "delegate") && isStage(span, "processors") && last() != null) {
        Address subApp = app.intoSubApp(requireNonNull(last()).attribute("mount"));
        entered.add(subApp);
        walk(span, subApp);
      } else {
        walk(span, app);
      }
    }
  }

  private static boolean isStage(Span span, String name) {
    return span.kind() == Kind.STAGE && span.ran() && span.name().equals(name);
  }

  private @Nullable Span last() {
    return matches.isEmpty() ? null : matches.get(matches.size() - 1).span;
  }

  boolean entered(Address part) {
    return entered.contains(part);
  }

  boolean chose(Registration route) {
    return candidate(route).map(Candidate::won).orElse(false);
  }

  String verdict(Registration route) {
    return candidate(route).map(Candidate::reason).orElse("the route that matched");
  }

  /** Why the last match found nothing to call; empty if it did. */
  String miss() {
    Span match = last();
    return match == null ? "" : Facts.words(match, Slot.MISS);
  }

  String whyNotChosen(Registration route) {
    Optional<Candidate> candidate = candidate(route);
    if (candidate.isPresent()) {
      return candidate.get().label() + " lost: " + candidate.get().reason();
    }
    if (!entered(appOf(route.address()))) {
      return whyNotEntered(appOf(route.address()));
    }
    Span match = last();
    for (Fact fact : match == null ? List.<Fact>of() : Facts.of(match).facts) {
      if (fact.is(LibraryCode.MAPPING_DROPPED)
          && route.detail().endsWith(" " + fact.text("pattern"))) {
        return fact.remark();
      }
    }
    String stopped = skips.ofStage("match");
    return stopped != null
        ? "nothing was matched: " + stopped
        : "the app has too many routes for a trace to explain this one, and " + outcome();
  }

  String whyNotEntered(Address part) {
    if (entered(appOf(part))) {
      return "it belongs to "
          + part
          + ", and "
          + outcome()
          + (miss().isEmpty() ? "" : ", so it is in no blueprint");
    }
    return "it belongs to "
        + appOf(part)
        + ", which was not entered: "
        + whereItTurnedOff(appOf(part));
  }

  /** Follows the mounts outward to the one that the request came to and did not take. */
  private String whereItTurnedOff(Address app) {
    for (Registration mount : trace.registered()) {
      if (mount.role().equals("mount")
          && app.equals(mount.address().intoSubApp(mount.name()))
          && !app.equals(mount.address())) {
        if (!entered(mount.address())) {
          return whereItTurnedOff(mount.address());
        }
        return chose(mount)
            ? requireNonNullElse(skips.ofStage("delegate"), "the request did not reach it")
            : whyNotChosen(mount);
      }
    }
    return "the dispatcher sent the request to " + dispatched;
  }

  private String outcome() {
    Span match = last();
    if (match == null) {
      return "nothing was matched: "
          + requireNonNullElse(skips.ofStage("match"), "the request ended early");
    }
    return miss().isEmpty()
        ? "the request matched " + Facts.words(match, Slot.SUMMARY)
        : "the request matched no route (" + miss() + ")";
  }

  private static Address appOf(Address part) {
    return new Address(part.subApp(), "");
  }

  private Optional<Candidate> candidate(Registration route) {
    String pattern = route.detail().substring(route.detail().indexOf(' ') + 1);
    return matches.stream()
        .filter(match -> match.app.equals(appOf(route.address())))
        .flatMap(match -> Facts.candidates(match.span).stream())
        .filter(
            c ->
                c.name().equals(route.name())
                    && c.source().equals(route.source())
                    && c.label().equals(pattern))
        .findFirst();
  }
}
