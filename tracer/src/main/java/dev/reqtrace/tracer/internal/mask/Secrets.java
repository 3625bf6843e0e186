package dev.reqtrace.tracer.internal.mask;

import dev.reqtrace.tracer.trace.Trace;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The secrets that have been met so far: in a request that is being recorded, or in a lesson. */
public final class Secrets {
  private static final int MAX_KEPT = 50_000;

  private final Set<String> values = new HashSet<>();
  private @Nullable SecretCopies copies;
  private @Nullable Trace lastRead;

  /** Keeps a text if its origin makes it a secret. One that is not used must be beyond chance. */
  public void addText(String origin, String text, boolean isUsed) {
    if (isSecret(origin, text, isUsed)) {
      gather(text, (structures, whole) -> structures.credentials(origin, whole));
    }
  }

  static boolean isSecret(String origin, String text, boolean isUsed) {
    return Origin.of(origin).makesSecret(text)
        && (isUsed || !CommonValues.is(text))
        && !isLabel(text);
  }

  /** A table of labels or messages has "Password" or "Enter a password." under that name too. */
  private static boolean isLabel(String text) {
    return text.matches("\\p{Lu}\\p{Ll}+( .*)?") && Names.isSecret(text);
  }

  /** The same for a value as a trace describes it, with text in quotes. */
  public void addValue(String origin, String described) {
    gather(described, (structures, whole) -> structures.valueFrom(Origin.of(origin), whole));
  }

  public void addTypedLine(String line) {
    gather(line, Structures::typed);
  }

  @SuppressWarnings("ReferenceEquality") // To compare two traces would cost as much as to read one.
  public void addAllOf(Trace trace) {
    if (trace != lastRead) {
      lastRead = trace;
      Masking.secretsOf(trace).forEach(this::add);
    }
  }

  private void gather(String text, Masking.Reading reading) {
    Masking.named(text, reading).secrets().forEach(secret -> add(secret.value()));
  }

  private synchronized void add(String secret) {
    if (values.size() < MAX_KEPT && values.add(secret)) {
      copies = null;
    }
  }

  /**
   * The trace with a note of those secrets that it shows, and only as much of each as it shows. So
   * whoever masks it later needs nothing but the trace, and the trace holds no more than before.
   */
  public Trace notedIn(Trace trace) {
    return values.isEmpty() ? trace : Masking.withNoteOf(echoes(), trace);
  }

  /** A text without these secrets, or any that it names itself. */
  public String mask(String text) {
    return masked(text, Structures::value);
  }

  public String maskTypedLine(String line) {
    return masked(line, Structures::typed);
  }

  private String masked(String text, Masking.Reading reading) {
    SecretPlaces found = new SecretPlaces(text, echoes()::isSecret);
    reading.read(new Structures(found), found.whole());
    echoes().find(found.whole(), SecretCopies.Wording.THEIRS, found);
    return found.masked();
  }

  private synchronized SecretCopies echoes() {
    if (copies == null) {
      copies = new SecretCopies(values, List.of());
    }
    return copies;
  }
}
