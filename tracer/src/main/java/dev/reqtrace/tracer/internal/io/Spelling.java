package dev.reqtrace.tracer.internal.io;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds the word that a typo was meant to be. */
public final class Spelling {
  private static final int MAX_LISTED = 24;

  private Spelling() {}

  /** "unknown kind 'befor'", with the nearest valid word or, failing that, the choices. */
  public static String unknown(String what, String word, Collection<String> valid) {
    String problem =
        "unknown " + what + " '" + (word.length() > 60 ? word.substring(0, 60) + "…" : word) + "'";
    String nearest = nearest(word, valid);
    if (nearest != null) {
      return problem + "; did you mean '" + nearest + "'?";
    }
    return valid.isEmpty() || valid.size() > MAX_LISTED
        ? problem
        : problem + "; choose from " + String.join(", ", valid);
  }

  public static @Nullable String nearest(String word, Collection<String> valid) {
    String typed = word.toLowerCase(Locale.ROOT);
    String best = null;
    int least = Math.max(1, (word.length() + 1) / 3) + 1;
    for (String candidate : word.length() > 100 ? List.<String>of() : valid) {
      String lower = candidate.toLowerCase(Locale.ROOT);
      int distance = typed.length() > 2 && lower.startsWith(typed) ? 1 : distance(typed, lower);
      if (distance < least) {
        least = distance;
        best = candidate;
      }
    }
    return best;
  }

  /** How many letters must be added, dropped, changed or swapped with their neighbour. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
