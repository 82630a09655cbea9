package io.dgcc.testsuite.remote;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Throwables;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import io.dgcc.driver.CallResult;
import io.dgcc.driver.protocol.Decoder;
import io.dgcc.driver.protocol.Encoder;
import io.dgcc.driver.protocol.Request;
import io.dgcc.driver.value.Inputs;
import io.dgcc.server.ServerOptions;
import io.dgcc.session.Zone;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.Json;
import io.dgcc.testsuite.transactions.Waits;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Damaged messages, in either direction, give a clear error or a closed connection, and harm nobody
 * else. {@code -Dfuzz.rounds=N} runs longer, and {@code -Dfuzz.seed=N} starts elsewhere.
 */
@Timeout(value = 1, unit = TimeUnit.HOURS, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RemoteFuzzTest extends WithServer {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 150);
  private static final long FIRST_SEED = Long.getLong("fuzz.seed", 0);
  private static final int HEAD_BYTES = Integer.BYTES;
  private static final com.sun.management.ThreadMXBean THREADS =
      (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();

  private static final Object[] VALUES = {
    null,
    true,
    7,
    1L << 40,
    new BigDecimal("1.50"),
    new BigDecimal("1234567890123456789012.5"),
    1.5f,
    2.5,
    "text",
    "tëxt ☃",
    new byte[] {1, 2},
    LocalDate.EPOCH,
    LocalTime.NOON,
    LocalDate.EPOCH.atStartOfDay(),
    Instant.EPOCH.atOffset(ZoneOffset.UTC),
    new UUID(1, 2),
    Duration.ofHours(1),
    new Object[] {new int[] {1, 2}, null}
  };

  private interface Step {
    void run(Connection connection, Random random) throws Exception;
  }

  private static final List<Step> STEPS =
      List.of(
          (connection, random) ->
              read(
                  connection
                      .createStatement()
                      .executeQuery("SELECT *, JSON '[1]', ARRAY[1.5], INTERVAL '1' DAY FROM t")),
          (connection, random) -> {
            PreparedStatement query = connection.prepareStatement("SELECT ?, ?");
            query.setObject(1, VALUES[random.nextInt(VALUES.length)]);
            query.setObject(2, VALUES[random.nextInt(VALUES.length)]);
            query.getMetaData();
            read(query.executeQuery());
          },
          (connection, random) -> {
            CallableStatement call = connection.prepareCall("{call bump(?, ?)}");
            call.setInt("k", 1);
            call.execute();
            call.getObject(2);
          },
          (connection, random) -> {
            Future<CallResult> bumped = procedure(connection, "bump").submit(1);
            for (ResultSet rows : procedure(connection, "listing").submit(3).get().resultSets()) {
              read(rows);
            }
            bumped.get();
          },
          (connection, random) -> {
            PreparedStatement update =
                connection.prepareStatement("UPDATE t SET note = ?", new String[] {"id"});
            update.setString(1, "a");
            update.addBatch();
            update.addBatch();
            update.executeBatch();
            read(update.getGeneratedKeys());
          },
          (connection, random) -> {
            Statement statement = connection.createStatement();
            statement.addBatch("SELECT 1");
            statement.addBatch("SET TIME ZONE 'Europe/Paris'");
            statement.executeBatch();
          },
          (connection, random) -> {
            Statement statement = connection.createStatement();
            statement.setFetchSize(1);
            statement.setMaxRows(600);
            read(statement.executeQuery("SELECT x FROM SYSTEM_RANGE(1, 999)"));
          },
          (connection, random) -> {
            connection.setAutoCommit(false);
            connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
            connection.rollback(connection.setSavepoint());
            connection.setSchema("PUBLIC");
            connection.commit();
          },
          (connection, random) -> {
            DatabaseMetaData metadata = connection.getMetaData();
            read(metadata.getTables(null, "PUBLIC", "%", new String[] {"TABLE"}));
            read(metadata.getUDTs(null, null, null, new int[] {1}));
            metadata.getRowIdLifetime();
            connection.isValid(0);
          });

  private static void read(ResultSet rows) throws SQLException {
    ResultSetMetaData columns = rows.getMetaData();
    for (int left = 1_000; left > 0 && rows.next(); left--) {
      for (int i = 1; i <= columns.getColumnCount(); i++) {
        columns.getColumnTypeName(i);
        rows.getObject(i);
        rows.getString(i);
      }
    }
  }

  private static byte[] damaged(byte[] message, Random random) {
    byte[] body = Arrays.copyOfRange(message, HEAD_BYTES, message.length);
    for (int times = 1 + random.nextInt(2); times > 0 && body.length > 0; times--) {
      int at = random.nextInt(body.length);
      byte[] before = Arrays.copyOf(body, at);
      byte[] after = Arrays.copyOfRange(body, at + 1, body.length);
      body =
          switch (random.nextInt(6)) {
            case 0 -> before;
            case 1 -> Bytes.concat(before, after);
            case 2 ->
                Bytes.concat(
                    before, new byte[] {(byte) (body[at] ^ 1 << random.nextInt(8))}, after);
            case 3 -> Bytes.concat(before, new byte[] {(byte) random.nextInt(24)}, after);
            // The largest count that an int holds.
            case 4 -> Bytes.concat(before, new byte[] {-2, -1, -1, -1, 15}, after);
            default ->
                Bytes.concat(
                    before,
                    new byte[] {body[at]},
                    Arrays.copyOfRange(body, random.nextInt(body.length), body.length));
          };
    }
    return Bytes.concat(
        Ints.toByteArray(random.nextInt(60) == 0 ? random.nextInt() : body.length), body);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aDamagedMessageEndsInAnAnswerOrAClearError(boolean ofClient) throws Exception {
    start(new ServerOptions().limit("message-bytes", 1 << 16));
    run(served.owner, "CREATE TABLE witness (n INT); INSERT INTO witness VALUES 0");
    Connection bystander = served.connect("");
    Multiset<String> states = HashMultiset.create();
    for (long seed = FIRST_SEED; seed < FIRST_SEED + ROUNDS; seed++) {
      Random random = new Random(seed * 0x9E3779B97F4A7C15L);
      Random damage = new Random(random.nextLong());
      AtomicInteger whole = new AtomicInteger(random.nextInt(8) == 0 ? 0 : 1 + random.nextInt(4));
      Relay.Filter filter =
          message -> whole.getAndDecrement() == 0 ? damaged(message, damage) : message;
      relay.toServer = ofClient ? filter : message -> message;
      relay.toClient = ofClient ? message -> message : filter;
      long before = THREADS.getCurrentThreadAllocatedBytes();
      String state = "none";
      try (Connection connection = relay.connect(";networkTimeout=250;callTimeout=200")) {
        for (int i = 0; i < 2; i++) {
          STEPS.get(random.nextInt(STEPS.size())).run(connection, random);
        }
      } catch (SQLException | ExecutionException e) {
        SQLException failure =
            assertInstanceOf(
                SQLException.class, e instanceof ExecutionException ? e.getCause() : e);
        state = failure.getSQLState();
        assertFalse(
            failure.getMessage().startsWith("Internal error"),
            "-Dfuzz.seed=" + seed + ": " + Throwables.getStackTraceAsString(failure));
      } catch (RuntimeException e) {
        throw new AssertionError("-Dfuzz.seed=" + seed, e);
      }
      states.add(state);
      assertTrue(
          THREADS.getCurrentThreadAllocatedBytes() - before < 64 << 20, "-Dfuzz.seed=" + seed);
      assertEquals(1, bystander.createStatement().executeUpdate("UPDATE witness SET n = n + 1"));
    }
    assertTrue(
        states.count("08P01") + states.count("08006") + states.count("40003") > ROUNDS / 5,
        states::toString);
    assertEquals(String.valueOf(ROUNDS), query("SELECT n FROM witness"));
    Waits.until(() -> query("SELECT COUNT(*) FROM sys.transactions ").equals("0"));
  }

  @Test
  void aDecoderTakesNoMoreMemoryThanItsMessageWarrants() {
    Zone zone = new Zone();
    Encoder sample = new Encoder().begin(Request.CALLS);
    sample
        .values(Arrays.stream(VALUES).map(value -> Inputs.argument(value, zone)).toArray())
        .value(Json.parse("[{}]"))
        .end();
    byte[] message = Arrays.copyOf(sample.bytes(), sample.length());
    int refused = 0;
    for (long seed = FIRST_SEED; seed < FIRST_SEED + 50L * ROUNDS; seed++) {
      byte[] bytes = damaged(message, new Random(seed * 0x9E3779B97F4A7C15L));
      Decoder in = new Decoder(Arrays.copyOfRange(bytes, HEAD_BYTES, bytes.length));
      long before = THREADS.getCurrentThreadAllocatedBytes();
      try {
        in.constant(Request.values());
        in.values();
        in.value();
        in.end();
      } catch (DbException e) {
        assertEquals("08P01", e.sqlState());
        refused++;
      }
      // The first rounds load classes.
      assertTrue(
          THREADS.getCurrentThreadAllocatedBytes() - before < 8 << 20, "-Dfuzz.seed=" + seed);
    }
    assertTrue(refused > ROUNDS);
  }
}
