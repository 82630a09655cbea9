package io.dgcc.bench.workload;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.function.Supplier;

/**
 * SmallBank: six short transactions on savings and checking accounts, whose customers are found by
 * name. Nine in ten go to a twentieth of the customers. A request weighs the cents that it brings
 * in or takes out, and an account counts its overdraft fines, so that all money can be traced.
 */
public record SmallBank(int customers) implements Workload {
  private static final int BALANCE = 0;
  private static final int DEPOSIT_CHECKING = 1;
  private static final int TRANSACT_SAVINGS = 2;
  private static final int WRITE_CHECK = 3;
  private static final int AMALGAMATE = 4;
  private static final int SEND_PAYMENT = 5;

  private static final int OPENING_BALANCE = 1_000_000;
  private static final int FINE = 100;
  private static final int HOT_PERCENT = 90;

  private static final String SAVINGS = "SELECT balance FROM savings WHERE customer = ?";
  private static final String CHECKING = "SELECT balance FROM checking WHERE customer = ?";
  private static final String CREDIT =
      "UPDATE checking SET balance = balance + ? WHERE customer = ?";

  @Override
  public String name() {
    return "smallbank";
  }

  @Override
  public String script() {
    return """
        CREATE TABLE account (name VARCHAR(64), customer INTEGER NOT NULL UNIQUE, PRIMARY KEY (name));
        CREATE TABLE savings (customer INTEGER PRIMARY KEY, balance BIGINT NOT NULL);
        CREATE TABLE checking (customer INTEGER PRIMARY KEY, balance BIGINT NOT NULL, fines INTEGER NOT NULL);

        CREATE PROCEDURE total_balance(IN who VARCHAR(64), OUT total BIGINT)
        READS SQL DATA
        BEGIN ATOMIC
          DECLARE id INT;
          DECLARE saved, at_hand BIGINT;
          SELECT customer INTO id FROM account WHERE name = who;
          IF id IS NULL THEN
            SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'no such customer';
          END IF;
          SELECT balance INTO saved FROM savings WHERE customer = id;
          SELECT balance INTO at_hand FROM checking WHERE customer = id;
          SET total = saved + at_hand;
        END;

        CREATE PROCEDURE deposit_checking(IN who VARCHAR(64), IN cents INT)
        MODIFIES SQL DATA
        BEGIN ATOMIC
          DECLARE id INT;
          SELECT customer INTO id FROM account WHERE name = who;
          IF id IS NULL THEN
            SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'no such customer';
          END IF;
          UPDATE checking SET balance = balance + cents WHERE customer = id;
        END;

        CREATE PROCEDURE transact_savings(IN who VARCHAR(64), IN cents INT)
        MODIFIES SQL DATA
        BEGIN ATOMIC
          DECLARE id INT;
          DECLARE saved BIGINT;
          SELECT customer INTO id FROM account WHERE name = who;
          SELECT balance INTO saved FROM savings WHERE customer = id;
          IF id IS NULL OR saved + cents < 0 THEN
            SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'no such customer, or insufficient funds';
          END IF;
          UPDATE savings SET balance = balance + cents WHERE customer = id;
        END;

        CREATE PROCEDURE write_check(IN who VARCHAR(64), IN cents INT, OUT fine INT)
        MODIFIES SQL DATA
        BEGIN ATOMIC
          DECLARE id INT;
          DECLARE charge INT DEFAULT 0;
          DECLARE saved, at_hand BIGINT;
          SELECT customer INTO id FROM account WHERE name = who;
          IF id IS NULL THEN
            SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'no such customer';
          END IF;
          SELECT balance INTO saved FROM savings WHERE customer = id;
          SELECT balance INTO at_hand FROM checking WHERE customer = id;
          IF saved + at_hand < cents THEN
            SET charge = %d;
          END IF;
          UPDATE checking SET balance = balance - cents - charge, fines = fines + charge WHERE customer = id;
          SET fine = charge;
        END;

        CREATE PROCEDURE amalgamate(IN sender VARCHAR(64), IN receiver VARCHAR(64), OUT moved BIGINT)
        MODIFIES SQL DATA
        BEGIN ATOMIC
          DECLARE payer, payee INT;
          DECLARE saved, at_hand BIGINT;
          SELECT customer INTO payer FROM account WHERE name = sender;
          SELECT customer INTO payee FROM account WHERE name = receiver;
          IF payer IS NULL OR payee IS NULL THEN
            SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'no such customer';
          END IF;
          SELECT balance INTO saved FROM savings WHERE customer = payer;
          SELECT balance INTO at_hand FROM checking WHERE customer = payer;
          UPDATE savings SET balance = 0 WHERE customer = payer;
          UPDATE checking SET balance = 0 WHERE customer = payer;
          UPDATE checking SET balance = balance + saved + at_hand WHERE customer = payee;
          SET moved = saved + at_hand;
        END;

        CREATE PROCEDURE send_payment(IN sender VARCHAR(64), IN receiver VARCHAR(64), IN cents INT)
        MODIFIES SQL DATA
        BEGIN ATOMIC
          DECLARE payer, payee INT;
          DECLARE at_hand BIGINT;
          SELECT customer INTO payer FROM account WHERE name = sender;
          SELECT customer INTO payee FROM account WHERE name = receiver;
          SELECT balance INTO at_hand FROM checking WHERE customer = payer;
          IF payer IS NULL OR payee IS NULL OR at_hand < cents THEN
            SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'no such customer, or insufficient funds';
          END IF;
          UPDATE checking SET balance = balance - cents WHERE customer = payer;
          UPDATE checking SET balance = balance + cents WHERE customer = payee;
        END;
        """
        .formatted(FINE);
  }

  @Override
  public boolean hasNarrowRows() {
    return true;
  }

  @Override
  public List<Signature> signatures() {
    return List.of(
        new Signature("total_balance", 1, List.of(Types.BIGINT), false),
        new Signature("deposit_checking", 2, List.of(), false),
        new Signature("transact_savings", 2, List.of(), false),
        new Signature("write_check", 2, List.of(Types.INTEGER), false),
        new Signature("amalgamate", 2, List.of(Types.BIGINT), false),
        new Signature("send_payment", 3, List.of(), false));
  }

  @Override
  public void fill(Connection connection) throws SQLException {
    try (Inserter account = new Inserter(connection, "account", 2);
        Inserter savings = new Inserter(connection, "savings", 2);
        Inserter checking = new Inserter(connection, "checking", 3)) {
      for (int id = 0; id < customers; id++) {
        account.add(nameOf(id), id);
        savings.add(id, OPENING_BALANCE);
        checking.add(id, OPENING_BALANCE, 0);
      }
    }
  }

  private static String nameOf(int customer) {
    return "Customer " + customer;
  }

  @Override
  public Supplier<Request> requests(long seed) {
    Dice dice = new Dice(seed);
    return () -> {
      int last = (dice.percent(HOT_PERCENT) ? customers / 20 : customers) - 1;
      int first = dice.between(0, last);
      String who = nameOf(first);
      int cents = dice.between(1, 10_000);
      // 15% each, and the last 25%.
      return switch (dice.between(0, 99) / 15) {
        case BALANCE -> new Request(BALANCE, 0, who);
        case DEPOSIT_CHECKING -> new Request(DEPOSIT_CHECKING, cents, who, cents);
        case TRANSACT_SAVINGS -> {
          int change = dice.percent(25) ? -cents : cents;
          yield new Request(TRANSACT_SAVINGS, change, who, change);
        }
        case WRITE_CHECK -> new Request(WRITE_CHECK, cents, who, cents);
        case AMALGAMATE -> new Request(AMALGAMATE, 0, who, nameOf(dice.other(0, last, first)));
        default -> new Request(SEND_PAYMENT, 0, who, nameOf(dice.other(0, last, first)), cents);
      };
    };
  }

  /** An update that depends on a balance tests it again, so no money is lost at READ COMMITTED. */
  @Override
  public List<Object> interact(Statements sql, Request request) throws SQLException {
    Object id = customer(sql, request, 0);
    return switch (request.procedure()) {
      case BALANCE -> List.of(total(sql, id));
      case DEPOSIT_CHECKING -> {
        sql.update(CREDIT, request.integer(1), id);
        yield List.of();
      }
      case TRANSACT_SAVINGS -> {
        int cents = request.integer(1);
        sql.updateOrRefuse(
            "UPDATE savings SET balance = balance + ? WHERE customer = ? AND balance >= ?",
            cents,
            id,
            -cents);
        yield List.of();
      }
      case WRITE_CHECK -> {
        int fine = total(sql, id) < request.integer(1) ? FINE : 0;
        sql.update(
            "UPDATE checking SET balance = balance - ?, fines = fines + ? WHERE customer = ?",
            request.integer(1) + fine,
            fine,
            id);
        yield List.of(fine);
      }
      case AMALGAMATE -> List.of(amalgamate(sql, id, customer(sql, request, 1)));
      default -> {
        Object payee = customer(sql, request, 1);
        int cents = request.integer(2);
        sql.updateOrRefuse(
            "UPDATE checking SET balance = balance - ? WHERE customer = ? AND balance >= ?",
            cents,
            id,
            cents);
        sql.update(CREDIT, cents, payee);
        yield List.of();
      }
    };
  }

  private static Object customer(Statements sql, Request request, int position)
      throws SQLException {
    return sql.valueOrRefuse(
        "SELECT customer FROM account WHERE name = ?", request.arguments()[position]);
  }

  private static long total(Statements sql, Object id) throws SQLException {
    return sql.number(SAVINGS, id) + sql.number(CHECKING, id);
  }

  private static long amalgamate(Statements sql, Object payer, Object payee) throws SQLException {
    long saved = sql.number(SAVINGS, payer);
    long atHand = sql.number(CHECKING, payer);
    if (sql.update(
                "UPDATE savings SET balance = 0 WHERE customer = ? AND balance = ?", payer, saved)
            == 0
        || sql.update(
                "UPDATE checking SET balance = 0 WHERE customer = ? AND balance = ?", payer, atHand)
            == 0) {
      throw new SQLException("Another transaction changed the balance", "40001");
    }
    sql.update(CREDIT, saved + atHand, payee);
    return saved + atHand;
  }

  @Override
  public void check(Statements sql, Tally committed) throws SQLException {
    sql.expect(
        2L * customers * OPENING_BALANCE
            + committed.of(DEPOSIT_CHECKING)
            + committed.of(TRANSACT_SAVINGS)
            - committed.of(WRITE_CHECK),
        "SELECT SUM(s.balance + c.balance + c.fines) FROM savings s JOIN checking c ON s.customer = c.customer");
    sql.expect(0, "SELECT COUNT(*) FROM savings WHERE balance < 0");
  }
}
