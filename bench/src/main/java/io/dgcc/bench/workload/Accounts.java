package io.dgcc.bench.workload;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Supplier;

/**
 * Transfers between random accounts, with no row that all of them share. Each account counts its
 * payments, so that a lost commit shows.
 *
 * @param active the requests keep to the accounts below this one
 */
public record Accounts(int count, int active) implements Workload {
  public static final long OPENING_BALANCE = 1_000_000_000;
  public static final String TOTAL = "SELECT SUM(balance) FROM account";
  public static final String PAYMENTS = "SELECT SUM(payments) FROM account";
  public static final String BALANCE = "SELECT balance FROM account WHERE id = ?";

  /** Leaves the last two accounts to {@link #aside}. */
  public Accounts(int count) {
    this(count, count - 2);
  }

  public long total() {
    return count * OPENING_BALANCE;
  }

  /** A transfer that shares no row with the {@link #requests}. */
  public Request aside() {
    return new Request(0, 1, count - 2, count - 1, 1);
  }

  @Override
  public String name() {
    return "accounts";
  }

  @Override
  public String script() {
    return """
        CREATE TABLE account (id INTEGER PRIMARY KEY, balance BIGINT NOT NULL, payments BIGINT NOT NULL);
        CREATE PROCEDURE transfer(IN payer INT, IN payee INT, IN amount INT)
        MODIFIES SQL DATA
        BEGIN ATOMIC
          DECLARE funds BIGINT;
          SELECT balance INTO funds FROM account WHERE id = payer;
          IF funds < amount THEN
            SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'insufficient funds';
          END IF;
          UPDATE account SET balance = balance - amount, payments = payments + 1 WHERE id = payer;
          UPDATE account SET balance = balance + amount WHERE id = payee;
        END;
        """;
  }

  @Override
  public List<Signature> signatures() {
    return List.of(new Signature("transfer", 3, List.of(), false));
  }

  @Override
  public void fill(Connection connection) throws SQLException {
    try (Inserter account = new Inserter(connection, "account", 3)) {
      for (int id = 0; id < count; id++) {
        account.add(id, OPENING_BALANCE, 0);
      }
    }
  }

  @Override
  public Supplier<Request> requests(long seed) {
    Dice dice = new Dice(seed);
    return () -> {
      int payer = dice.between(0, active - 1);
      return new Request(0, 1, payer, dice.other(0, active - 1, payer), dice.between(1, 100));
    };
  }

  @Override
  public List<Object> interact(Statements sql, Request request) throws SQLException {
    int amount = request.integer(2);
    if (sql.number(BALANCE, request.integer(0)) < amount) {
      throw new SQLException("insufficient funds", REFUSAL);
    }
    sql.update(
        "UPDATE account SET balance = balance - ?, payments = payments + 1 WHERE id = ?",
        amount,
        request.integer(0));
    sql.update("UPDATE account SET balance = balance + ? WHERE id = ?", amount, request.integer(1));
    return List.of();
  }

  @Override
  public void check(Statements sql, Tally committed) throws SQLException {
    sql.expect(total(), TOTAL);
    sql.expect(committed.of(0), PAYMENTS);
  }
}
