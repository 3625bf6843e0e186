package dev.reqtrace.tracer.internal.explain;

import static java.util.Comparator.comparingInt;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.tracer.internal.facts.Repeats;
import dev.reqtrace.tracer.internal.facts.Spans;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.internal.words.Places;
import dev.reqtrace.tracer.trace.Outcome;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A query that seems to run once for each row of another: the N+1 problem. A trace does not hold
 * the rows, so the other query is a guess: the last one before it that may have given many.
 *
 * @param runs each time that it ran after the other query
 */
public record RepeatedQuery(List<Span> runs, Span other) {
  private static final int MIN_RUNS = 5;

  /** A template seldom sends a query on purpose. Many posts may share these few authors. */
  private static final int MIN_RUNS_IN_A_TEMPLATE = 3;

  private static final int MAX_FOUND = 5;
  private static final Pattern QUERY = Pattern.compile("(?i)(SELECT|WITH)\\b");
  private static final Pattern READS_ALL = Pattern.compile("(?is)(?!.*\\bWHERE\\b).*\\bFROM\\b");
  private static final Pattern IS_A_BATCH = Pattern.compile("(?i)\\bIN \\([^ ,()]+,");
  private static final Pattern GIVES_ONE_ROW =
      Pattern.compile(
          "(?i)^SELECT (count|sum|avg|min|max)\\((?!.*GROUP BY)|\\bLIMIT 1$"
              + "|\\bWHERE (\\S+\\.)?(id|username|email|slug|token) ?= ?\\S+( LIMIT .*)?$");

  /** Each by the span of its first run. */
  public static IdentityHashMap<Span, RepeatedQuery> in(Trace trace) {
    List<Span> queries =
        trace.spans().stream()
            .filter(
                span ->
                    Spans.isSql(span)
                        && span.outcome() == Outcome.OK
                        && QUERY.matcher(span.name()).lookingAt())
            .toList();
    Map<String, List<Integer>> byText = new LinkedHashMap<>();
    List<List<Integer>> alike = new ArrayList<>();
    for (Span query : queries) {
      List<Integer> group =
          byText.computeIfAbsent(Repeats.pattern(query), text -> new ArrayList<>());
      group.add(alike.size());
      alike.add(group);
    }
    IdentityHashMap<Span, RepeatedQuery> found = new IdentityHashMap<>();
    for (List<Integer> group :
        byText.values().stream()
            .filter(
                one -> one.size() >= MIN_RUNS_IN_A_TEMPLATE && isALookup(queries.get(one.get(0))))
            .sorted(comparingInt(one -> -one.size()))
            .limit(MAX_FOUND)
            .toList()) {
      // From the second run: the first may be a hook's, which loads the user in the same way.
      int other = group.get(1);
      while (other >= 0
          && (alike.get(other).size() >= group.size() - 1 || !mayGiveMany(queries.get(other)))) {
        other--;
      }
      List<Span> runs =
          group.stream().skip(group.get(0) < other ? 1 : 0).map(queries::get).toList();
      if (other >= 0 && isOften(runs, trace)) {
        found.put(runs.get(0), new RepeatedQuery(runs, queries.get(other)));
      }
    }
    return found;
  }

  private static boolean isOften(List<Span> runs, Trace trace) {
    return runs.size() >= MIN_RUNS
        || trace.spans().stream()
                .filter(span -> span.kind() == Kind.STEP && span.name().equals("render"))
                .flatMap(render -> render.withDescendants().stream())
                .filter(span -> Spans.isSql(span) && runs.contains(span))
                .count()
            >= MIN_RUNS_IN_A_TEMPLATE;
  }

  private static boolean isALookup(Span query) {
    return !READS_ALL.matcher(query.name()).lookingAt() && !IS_A_BATCH.matcher(query.name()).find();
  }

  private static boolean mayGiveMany(Span query) {
    return !GIVES_ONE_ROW.matcher(query.name()).find();
  }

  /** For the tree, where it stands below the query. */
  public String warning() {
    return "this query " + howOften() + "; use a join, or eager loading";
  }

  private String howOften() {
    return "ran " + runs.size() + " times, probably once for each row of " + shown(other);
  }

  /** {@code owner} is the app's function that the first run was in. */
  Finding finding(@Nullable Span owner, Places places) {
    String core = shown(runs.get(0)) + " " + howOften();
    return new Finding(
        (owner == null ? "" : "In " + places.named(owner) + ": ")
            + core
            + ". Together they took "
            + Text.duration(runs.stream().mapToLong(Span::durationNanos).sum())
            + ". This is called the N+1 problem: more rows mean more queries. Get the data in one query, with a join."
            + " With an ORM, use eager loading, such as SQLAlchemy's joinedload or selectinload.",
        core,
        Finding.UNUSUAL,
        Topics.of("slow many repeated query queries select n+1 lazy"),
        owner == null ? null : owner.step().source(),
        runs.get(0));
  }

  private static String shown(Span query) {
    return "`" + Style.PLAIN.fit(Phrases.withoutColumns(query.name()), 60) + "`";
  }
}
