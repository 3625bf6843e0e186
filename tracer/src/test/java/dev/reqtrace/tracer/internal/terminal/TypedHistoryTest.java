package dev.reqtrace.tracer.internal.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TypedHistoryTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "GET /x?token=abc",
        "GET /x?a=1&api%5Fkey=abc",
        "GET /x?next=%2Fy%3Ftoken%3Dabc",
        "debug GET /x#access_token=abc",
        "/x -H 'X-Api-Key: abc'",
        "/x -H'x-auth: abc'",
        "/x --header=Authorization:abc",
        "/x -H 'cookie: role=admin'",
        "/x --user ann:abc",
        "/x -u ann:abc",
        "curl -suann:abc localhost/x",
        "/x --cookie a=1",
        "/x -ba=1",
        "curl ann:abc@localhost/x",
        "http://ann:abc@localhost/x",
        "POST /x -d pwd=abc",
        "POST /x -dpin=1234",
        "POST /x -d 'user=ann&Pass=a b'",
        "POST /x --data-urlencode secret=abc",
        "POST /x -F passphrase=abc",
        "POST /x --json '{\"a\": {\"clientSecret\": [\"abc\"]}}'",
        "POST /x --json \"{\\\"token\\\": \\\"abc\\\"}\"",
        "POST /x -d 'source=ftp://ann:abc@host/'",
        "curl 'http://localhost/x' \\\n  --data-raw $'pw\\x3dabc'",
        "curl ^\"http://localhost/x^\" ^\n  -H ^\"x-token: abc^\"",
        "GET /\nPOST /x -d password=abc",
        "psot /x -d 'password=abc",
        "POST /x –d “password=abc”",
        "POST /x -H “X-Api-Key: abc”",
        "submit user=ann password=abc",
        "debug submit 2 'pw=a b' Save",
        "submit pin='a b",
        "cookies session .eJwabc.def",
        "COOKIES role admin",
        "tamper token abc",
        "set session.apiKey abc",
        "set g.password = abc",
        "add before_request h log hi; header X-Token abc",
        "expect header Set-Cookie session=abc",
        "expect body password=abc",
        "return sk-abcDEF1234567890abcdef"
      })
  void aLineWithACredentialIsNotSaved(String line) {
    assertThat(TypedHistory.holdsSecret(line)).as(line).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GET /password/reset",
        "GET /tokens?page=2",
        "POST /login -d user=ann -L",
        "/x -H 'Accept: text/html' --user-agent robot",
        "POST /x --json '{\"passenger\": \"ann\", \"token_type\": \"bearer\"}'",
        "submit 2 user=ann title='My day'",
        "why checkPassword",
        "print session.token",
        "watch session.password",
        "expect header Set-Cookie",
        "expect header Location /login",
        "cookies",
        "cookies clear",
        "set session.user ann",
        "tamper user admin",
        "export my-trace.json --reveal"
      })
  void anyOtherLineIs(String line) {
    assertThat(TypedHistory.holdsSecret(line)).as(line).isFalse();
  }
}
