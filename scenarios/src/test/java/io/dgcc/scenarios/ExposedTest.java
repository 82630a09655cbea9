package io.dgcc.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.zaxxer.hikari.HikariDataSource;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import kotlin.Unit;
import kotlin.jvm.functions.Function1;
import org.jetbrains.exposed.v1.core.AndOp;
import org.jetbrains.exposed.v1.core.Column;
import org.jetbrains.exposed.v1.core.OpBuilderKt;
import org.jetbrains.exposed.v1.core.Table;
import org.jetbrains.exposed.v1.jdbc.Database;
import org.jetbrains.exposed.v1.jdbc.ExposedConnectionImpl;
import org.jetbrains.exposed.v1.jdbc.JdbcTransaction;
import org.jetbrains.exposed.v1.jdbc.QueriesKt;
import org.jetbrains.exposed.v1.jdbc.SchemaUtils;
import org.jetbrains.exposed.v1.jdbc.transactions.TransactionManager;
import org.jetbrains.exposed.v1.jdbc.transactions.TransactionsKt;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Exposed, called from Java, where Kotlin's default arguments must be written out. */
class ExposedTest {
  private static final Table STOCK = new Table("stock");
  private static final Column<Integer> ID =
      STOCK.autoIncrement(STOCK.integer("id", null), (String) null);
  private static final Column<String> NAME =
      STOCK.uniqueIndex(STOCK.varchar("name", 20, null), null);
  private static final Column<Integer> COUNT = STOCK.integer("count", null);

  @AutoClose private final HikariDataSource pool = Pools.open();

  private final Database database =
      Database.Companion.connect(
          pool,
          connection -> Unit.INSTANCE,
          null,
          new ExposedConnectionImpl(),
          each -> new TransactionManager(each, (connection, transaction) -> Unit.INSTANCE));

  private <T> T transaction(Function1<JdbcTransaction, T> work) {
    return TransactionsKt.transaction(database, null, null, work);
  }

  private static int insert(String name) {
    return QueriesKt.insert(
            STOCK,
            (table, row) -> {
              row.set(NAME, name);
              row.set(COUNT, 0);
              return Unit.INSTANCE;
            })
        .get(ID);
  }

  /** Adds one unless another thread has come first, and returns the count that it found. */
  private static int add(int id) {
    while (true) {
      int count =
          QueriesKt.selectAll(STOCK).where(OpBuilderKt.eq(ID, id)).iterator().next().get(COUNT);
      int changed =
          QueriesKt.update(
              STOCK,
              () -> new AndOp(List.of(OpBuilderKt.eq(ID, id), OpBuilderKt.eq(COUNT, count))),
              null,
              (table, row) -> {
                row.set(COUNT, count + 1);
                return Unit.INSTANCE;
              });
      if (changed == 1) {
        return count;
      }
    }
  }

  @Test
  void threadsInsertAndShareACounter() throws Exception {
    Table[] tables = {STOCK};
    int shared =
        transaction(
            transaction -> {
              SchemaUtils.INSTANCE.create(tables, false);
              return insert("shared");
            });
    Queue<Integer> seen = new ConcurrentLinkedQueue<>();
    Set<Integer> ids = ConcurrentHashMap.newKeySet();
    Crowd.run(
        100,
        number -> {
          ids.add(transaction(transaction -> insert("item " + number)));
          seen.add(transaction(transaction -> add(shared)));
        });
    assertEquals(Crowd.numbers(100), Crowd.sorted(seen));
    assertEquals(100, ids.size());
    assertEquals(
        List.of(),
        transaction(
            transaction -> SchemaUtils.INSTANCE.addMissingColumnsStatements(tables, false)));
  }
}
