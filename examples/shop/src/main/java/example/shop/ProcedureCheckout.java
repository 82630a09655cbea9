package example.shop;

import java.sql.SQLException;
import org.springframework.context.annotation.Profile;
import org.springframework.jdbc.UncategorizedSQLException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;

/** The checkout as one call of the procedure in {@code checkout.sql}, which needs dgcc. */
@Service
@Profile("procedure")
class ProcedureCheckout implements Checkout {
  private final JdbcTemplate jdbc;

  ProcedureCheckout(JdbcTemplate jdbc) {
    this.jdbc = jdbc;
  }

  /** Not {@code @Transactional}: a call is a transaction, and on its own it joins a batch. */
  @Override
  public void buy(Basket basket) {
    try {
      jdbc.update(
          "CALL checkout(?, ?, ?, ?)",
          basket.number(),
          basket.customer(),
          basket.products().toArray(),
          basket.quantities().toArray());
    } catch (UncategorizedSQLException e) {
      SQLException signal = e.getSQLException();
      throw signal != null && "45000".equals(signal.getSQLState())
          ? new Refused(String.valueOf(signal.getMessage()))
          : e;
    }
  }
}
