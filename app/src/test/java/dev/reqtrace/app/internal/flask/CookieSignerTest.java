package dev.reqtrace.app.internal.flask;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.security.GeneralSecurityException;
import java.util.Random;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;

class CookieSignerTest {
  @Test
  void theHmacIsJavasOwnForKeysOfEveryLength() throws GeneralSecurityException {
    Random random = new Random(1);
    for (int length = 1; length <= 200; length++) {
      byte[] key = new byte[length];
      random.nextBytes(key);
      String text = "é".repeat(length - 1);
      Mac mac = Mac.getInstance("HmacSHA1");
      mac.init(new SecretKeySpec(key, "HmacSHA1"));
      assertThat(CookieSigner.hmac(key, text)).isEqualTo(mac.doFinal(text.getBytes(UTF_8)));
    }
  }
}
