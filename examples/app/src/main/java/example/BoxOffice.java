package example;

import io.dgcc.driver.CallResult;
import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;

/** Sells 1,000 seats to 600 buyers who all want two at once. Every call writes the same row. */
public final class BoxOffice {
  private BoxOffice() {}

  public static void main(String[] arguments) throws Exception {
    try (Connection connection = DriverManager.getConnection("jdbc:dgcc:mem:");
        Statement statement = connection.createStatement()) {
      statement.execute("RUNSCRIPT FROM 'classpath:box-office.sql'");

      Procedure book = connection.unwrap(DgccConnection.class).procedure("book");
      List<Future<CallResult>> answers = new ArrayList<>();
      for (int buyer = 1; buyer <= 600; buyer++) {
        answers.add(book.submit(1, buyer, 2));
      }

      BigDecimal takings = BigDecimal.ZERO;
      int refused = 0;
      for (Future<CallResult> answer : answers) {
        try {
          takings = takings.add((BigDecimal) answer.get().getObject(4));
        } catch (ExecutionException e) {
          if (!(e.getCause() instanceof SQLException cause
              && "45000".equals(cause.getSQLState()))) {
            throw e;
          }
          refused++;
        }
      }
      System.out.println("Took " + takings + " and turned " + refused + " buyers away");
    }
  }
}
