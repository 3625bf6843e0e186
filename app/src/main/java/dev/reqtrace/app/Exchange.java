package dev.reqtrace.app;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that the framework knows about one request while it works on it. */
final class Exchange {
  private record Place(String homepath, String path) {}

  final Request request;
  final String method;

  /** The part of the URL that led to the current app, and the part left for it to match. */
  String homepath;

  String path;
  private @Nullable Place beforeSubApp;

  /** The app, then each blueprint or sub-app that the request has entered. */
  List<Scope> scopes;

  /** web.py's own list of the apps it is inside, which decides whose error pages are used. */
  final List<App> appStack = new ArrayList<>(1);

  @Nullable Route route;
  final Values args = new Values("arg.");
  @Nullable Session session;
  @Nullable List<Flash> flashes;
  final List<Hook> afterThisRequest = new ArrayList<>(0);

  /** Until make_response this only collects the headers from {@code ctx.header}. */
  Response response = Response.draft();

  /** The status from {@code ctx.status}, or 0. */
  int pendingStatus;

  /** The error that no handler answered, which teardown hooks are shown. */
  @Nullable Throwable error;

  /** An error that handlers may not have (any more), and the page that goes with it. */
  @Nullable Throwable pastHandlers;

  @Nullable Object errorPage;
  boolean over;

  Exchange(App app, Request request) {
    this.request = request;
    method = app.dialect.method(request);
    path = app.dialect.path(request);
    homepath = request.homepath();
    scopes = app.alone;
  }

  void follow(Match match) {
    route = match.route();
    if (route != null && route.scopes.size() > 1) {
      scopes = route.scopes;
    }
    if (match instanceof Match.Found found) {
      found.args().forEach(args::put);
    } else if (match instanceof Match.Automatic automatic) {
      automatic.args().forEach(args::put);
    }
  }

  void enterSubApp(String prefix, App subApp) {
    beforeSubApp = new Place(homepath, path);
    homepath += prefix;
    path = path.substring(prefix.length());
    if (!scopes.contains(subApp)) {
      scopes = Stream.concat(scopes.stream(), Stream.of(subApp)).toList();
    }
  }

  /** Goes back to before the latest sub-app. Returns false if that changes nothing. */
  boolean restorePath() {
    Place before = requireNonNull(beforeSubApp);
    boolean differs = !before.equals(new Place(homepath, path));
    homepath = before.homepath;
    path = before.path;
    return differs;
  }

  @SuppressWarnings("ReferenceEquality")
  boolean isPastHandlers(Throwable thrown) {
    return thrown == pastHandlers;
  }

  /** Gives a response the status and headers that were set before it existed. */
  Response withPending(Response made) {
    if (response.isDraft) {
      if (response.headers().get("Content-Type") != null) {
        made.headers().remove("Content-Type");
      }
      made.headers().addAll(response.headers());
    }
    if (pendingStatus != 0 && !made.hasOwnStatus) {
      made.status(pendingStatus);
    }
    return made;
  }

  void startResponseAfresh() {
    response = Response.draft();
    pendingStatus = 0;
    if (session != null && !session.inStore) {
      session.saved = false; // Its cookie went with the old response.
    }
  }
}
