package io.dgcc.cli.shell;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

final class SecretiveHistoryTest {
  @Test
  void aStatementWithAPasswordIsNotKept() {
    Prompt.Secretive history = new Prompt.Secretive();
    history.add("create user a password 'x';");
    history.add("ALTER USER a SET PASSWORD\n$$y$$;");
    history.add("SELECT password FROM account;");
    assertEquals(1, history.size());
    assertEquals("SELECT password FROM account;", history.get(0));
  }
}
