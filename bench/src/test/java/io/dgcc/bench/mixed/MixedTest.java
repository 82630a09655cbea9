package io.dgcc.bench.mixed;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.dgcc.bench.run.Mode;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.run.Timing;
import io.dgcc.bench.workload.Accounts;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each measurement runs to its end and keeps its invariants, at a size that measures nothing. */
final class MixedTest {
  private static final Timing BLINK = new Timing(0, 0.02, 1);
  private static final Accounts ACCOUNTS = new Accounts(200);

  private static Subject subject(Product product) {
    return new Subject(product, "", null);
  }

  @ParameterizedTest
  @EnumSource(names = {"DGCC", "H2"})
  void everyMeasurementEnds(Product product) throws Exception {
    Subject subject = subject(product);
    List<BesideReaders.Rates> rates =
        new BesideReaders(subject, ACCOUNTS, List.of(Mode.STATEMENTS), BLINK).call();
    assertEquals(List.of(Mode.STATEMENTS), rates.stream().map(BesideReaders.Rates::mode).toList());
    for (SecondClient.Kind kind : SecondClient.Kind.values()) {
      assertEquals(2, new SecondClient(subject, ACCOUNTS, kind, BLINK).call().size());
    }
    KeptVersions.Reading first = new KeptVersions(subject, ACCOUNTS, 1, 10).call().get(0);
    assertEquals(product == Product.DGCC, first.bytes().containsKey("USED_BYTES"));
    assertEquals(40, new Crowd(subject, 40, 1).call().get(0).commits());
  }

  @Test
  void countsNoGraphsUnderSerialExecution() throws SQLException {
    Subject serial = subject(Product.DGCC).with(";execution=serial");
    for (BesideTransaction.Rate rate : new BesideTransaction(serial, ACCOUNTS, BLINK, 64).call()) {
      assertEquals(0, rate.graphShare());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"balance = balance - 1", "payments = payments + 1"})
  void noticesLostMoneyAndUncountedCommits(String damage) throws SQLException {
    try (Bank bank = new Bank(subject(Product.DGCC), ACCOUNTS)) {
      bank.check();
      bank.bystander.update("UPDATE account SET " + damage + " WHERE id = 3");
      assertThrows(IllegalStateException.class, bank::check);
    }
  }
}
