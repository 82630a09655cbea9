package io.dgcc.adapters;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.zaxxer.hikari.HikariDataSource;
import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.DgccDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.SqlOutParameter;
import org.springframework.jdbc.core.SqlParameter;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.core.simple.SimpleJdbcCall;
import org.springframework.jdbc.core.simple.SimpleJdbcInsert;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

/** HikariCP, and Spring's JDBC classes on top of it. */
@ExtendWith(Sql.class)
class SpringJdbcTest {
  private final HikariDataSource pool = new HikariDataSource();
  private final JdbcTemplate jdbc = new JdbcTemplate(pool);

  @BeforeEach
  void connect() throws SQLException {
    pool.setJdbcUrl(Sql.shop());
    pool.setUsername("sa");
    pool.setMaximumPoolSize(3);
  }

  @AfterEach
  void close() {
    pool.close();
  }

  @Test
  void thePoolResetsAConnectionAndUnwrapsIt() throws Exception {
    pool.setMaximumPoolSize(1);
    jdbc.update("INSERT INTO item (name, stock) VALUES ('nut', 9)");
    try (Connection connection = pool.getConnection()) {
      connection.setAutoCommit(false);
      connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
      connection.createStatement().execute("DELETE FROM item");
    }
    try (Connection connection = pool.getConnection()) {
      assertEquals(Connection.TRANSACTION_SERIALIZABLE, connection.getTransactionIsolation());
      assertEquals(
          7,
          connection
              .unwrap(DgccConnection.class)
              .procedure("take")
              .submit("nut", 2)
              .get()
              .getObject(3));
    }
  }

  @Test
  void thePoolTakesTheDataSourceByName() throws SQLException {
    try (HikariDataSource other = new HikariDataSource()) {
      other.setDataSourceClassName(DgccDataSource.class.getName());
      other.addDataSourceProperty("url", pool.getJdbcUrl());
      assertEquals(
          0, new JdbcTemplate(other).queryForObject("SELECT COUNT(*) FROM item", Integer.class));
    }
  }

  @Test
  void templatesReadAndWrite() {
    Number id =
        new SimpleJdbcInsert(pool)
            .withTableName("item")
            .usingGeneratedKeyColumns("id")
            .executeAndReturnKey(Map.of("name", "nut", "stock", 5));
    assertEquals(1L, id);
    assertArrayEquals(
        new int[] {1, 1},
        jdbc.batchUpdate(
            "INSERT INTO item (name, stock) VALUES (?, ?)",
            List.of(new Object[] {"bolt", 1}, new Object[] {"pin", null})));
    assertEquals(
        List.of("bolt", "pin"),
        new NamedParameterJdbcTemplate(jdbc)
            .queryForList(
                "SELECT name FROM item WHERE id IN (:ids) ORDER BY 1",
                Map.of("ids", List.of(2, 3)),
                String.class));
    assertEquals(
        Map.of("NAME", "nut", "STOCK", 5),
        Map.copyOf(jdbc.queryForMap("SELECT name, stock FROM item WHERE id = ?", 1)));
    assertTrue(jdbc.queryForRowSet("SELECT * FROM item").last());
  }

  @Test
  void aProcedureIsCalled() {
    jdbc.update("INSERT INTO item (name, stock) VALUES ('nut', 9)");
    SimpleJdbcCall take =
        new SimpleJdbcCall(pool)
            .withProcedureName("take")
            .declareParameters(
                new SqlParameter("wanted", Types.VARCHAR),
                new SqlParameter("amount", Types.INTEGER),
                new SqlOutParameter("remaining", Types.INTEGER));
    assertEquals(5, take.execute(Map.of("wanted", "nut", "amount", 4)).get("remaining"));
  }

  @Test
  void failuresAreTranslated() {
    String insert = "INSERT INTO item (name) VALUES (?)";
    jdbc.update(insert, "nut");
    assertThrows(DuplicateKeyException.class, () -> jdbc.update(insert, "nut"));
    assertThrows(
        DuplicateKeyException.class,
        () -> jdbc.batchUpdate(insert, List.of(new Object[] {"pin"}, new Object[] {"nut"})));
    assertThrows(DataIntegrityViolationException.class, () -> jdbc.update(insert, (Object) null));
    assertThrows(BadSqlGrammarException.class, () -> jdbc.update("DELETE FROM nowhere"));
  }

  @Test
  void aNestedTransactionRollsBackAlone() {
    TransactionTemplate outer = new TransactionTemplate(new JdbcTransactionManager(pool));
    TransactionTemplate nested = new TransactionTemplate(outer.getTransactionManager());
    nested.setPropagationBehavior(TransactionDefinition.PROPAGATION_NESTED);
    outer.executeWithoutResult(
        status -> {
          jdbc.update("INSERT INTO item (name) VALUES ('kept')");
          nested.executeWithoutResult(
              inner -> {
                jdbc.update("INSERT INTO item (name) VALUES ('undone')");
                inner.setRollbackOnly();
              });
        });
    assertEquals(List.of("kept"), jdbc.queryForList("SELECT name FROM item", String.class));
  }
}
