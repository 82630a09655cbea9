package io.dgcc.cli.session;

import static org.junit.jupiter.api.Assertions.assertThrows;

import io.dgcc.storage.error.DbException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class OutlineTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SCRIPT TO 'x'",
        "RUNSCRIPT FROM 'x'",
        "EXECUTE IMMEDIATE 'SHUTDOWN'",
        "CREATE TABLE t (x INT); SCRIPT TO 'x'"
      })
  void onlyDefinitionsOfAServerAreRun(String sql) {
    assertThrows(DbException.class, () -> Outline.checked(sql));
  }
}
