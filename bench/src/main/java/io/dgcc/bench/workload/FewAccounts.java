package io.dgcc.bench.workload;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Supplier;

/** Moves money between a few accounts; each transfer also pays a fee into account 0. */
public record FewAccounts(int accounts) implements Workload {
  private static final long OPENING_BALANCE = 1_000_000_000;

  @Override
  public String name() {
    return "transfers" + accounts;
  }

  @Override
  public String script() {
    return """
        CREATE TABLE account (id INTEGER PRIMARY KEY, balance BIGINT NOT NULL);
        CREATE PROCEDURE transfer(IN payer INT, IN payee INT, IN amount INT)
        MODIFIES SQL DATA
        BEGIN ATOMIC
          DECLARE funds BIGINT;
          SELECT balance INTO funds FROM account WHERE id = payer;
          IF funds <= amount THEN
            SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'insufficient funds';
          END IF;
          UPDATE account SET balance = balance - amount - 1 WHERE id = payer;
          UPDATE account SET balance = balance + amount WHERE id = payee;
          UPDATE account SET balance = balance + 1 WHERE id = 0;
        END;
        """;
  }

  @Override
  public boolean hasNarrowRows() {
    return true;
  }

  @Override
  public List<Signature> signatures() {
    return List.of(new Signature("transfer", 3, List.of(), false));
  }

  @Override
  public void fill(Connection connection) throws SQLException {
    try (Inserter account = new Inserter(connection, "account", 2)) {
      for (int id = 0; id <= accounts; id++) {
        account.add(id, id == 0 ? 0 : OPENING_BALANCE);
      }
    }
  }

  @Override
  public Supplier<Request> requests(long seed) {
    Dice dice = new Dice(seed);
    return () -> {
      int payer = dice.between(1, accounts);
      return new Request(0, 1, payer, dice.other(1, accounts, payer), dice.between(1, 100));
    };
  }

  /** Takes the fee first, so that transactions queue on that row and cannot deadlock. */
  @Override
  public List<Object> interact(Statements sql, Request request) throws SQLException {
    int amount = request.integer(2);
    String credit = "UPDATE account SET balance = balance + ? WHERE id = ?";
    sql.update(credit, 1, 0);
    if (sql.number("SELECT balance FROM account WHERE id = ?", request.integer(0)) <= amount) {
      throw new SQLException("insufficient funds", REFUSAL);
    }
    sql.update(credit, -amount - 1, request.integer(0));
    sql.update(credit, amount, request.integer(1));
    return List.of();
  }

  @Override
  public void check(Statements sql, Tally committed) throws SQLException {
    sql.expect(accounts * OPENING_BALANCE, "SELECT SUM(balance) FROM account");
    sql.expect(committed.of(0), "SELECT balance FROM account WHERE id = 0");
    sql.expect(0, "SELECT COUNT(*) FROM account WHERE balance < 0");
  }
}
