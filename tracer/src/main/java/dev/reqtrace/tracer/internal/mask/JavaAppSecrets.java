package dev.reqtrace.tracer.internal.mask;

import dev.reqtrace.app.internal.report.FactListener;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The secrets that a Java app has at hand in every request: its constants and its environment. */
public final class JavaAppSecrets {
  private record Value(String origin, String text, boolean isUsed) {}

  private final List<Value> values = new ArrayList<>();

  public JavaAppSecrets(String source, Map<String, String> environment) {
    SecretPlaces found = new SecretPlaces(source, value -> false);
    new SourceSecrets(found, new Structures(found)).read(found.whole());
    found.secrets().forEach(secret -> values.add(new Value(secret.name(), secret.value(), false)));
    environment.forEach((name, text) -> values.add(new Value(name, text, source.contains(name))));
    // Judged here, since what remains is told again in every request.
    values.removeIf(value -> !Secrets.isSecret(value.origin, value.text, value.isUsed));
  }

  public void tell(FactListener listener) {
    values.forEach(value -> listener.valueFrom(value.origin, value.text, value.isUsed));
  }
}
