package io.dgcc.adapters;

import static org.jooq.impl.DSL.field;
import static org.jooq.impl.DSL.name;
import static org.jooq.impl.DSL.sum;
import static org.jooq.impl.DSL.table;
import static org.jooq.impl.DSL.using;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.driver.DgccDataSource;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Arrays;
import java.util.List;
import org.apache.ibatis.annotations.Insert;
import org.apache.ibatis.annotations.Options;
import org.apache.ibatis.annotations.Select;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.mapping.StatementType;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactoryBuilder;
import org.apache.ibatis.transaction.jdbc.JdbcTransactionFactory;
import org.jdbi.v3.core.Jdbi;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.SQLDialect;
import org.jooq.Table;
import org.jooq.impl.SQLDataType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** JDBI, MyBatis and jOOQ. */
@ExtendWith(Sql.class)
class MappersTest {
  public static class Item {
    public Long id;
    public String name;
    public Integer stock;
  }

  interface Items {
    @Insert("INSERT INTO item (name, stock) VALUES (#{name}, #{stock})")
    @Options(useGeneratedKeys = true, keyProperty = "id")
    void add(Item item);

    @Select("SELECT * FROM item ORDER BY id")
    List<Item> all();

    @Select("{call take(#{name}, 2, #{stock, mode=OUT, jdbcType=INTEGER})}")
    @Options(statementType = StatementType.CALLABLE)
    void takeTwo(Item item);
  }

  @Test
  void jdbi() throws SQLException {
    Jdbi jdbi = Jdbi.create(Sql.shop());
    jdbi.useTransaction(
        handle -> {
          assertEquals(
              List.of(1L, 2L),
              handle
                  .prepareBatch("INSERT INTO item (name, stock) VALUES (:name, :stock)")
                  .bind("name", "nut")
                  .bind("stock", 9)
                  .add()
                  .bind("name", "pin")
                  .bind("stock", (Integer) null)
                  .add()
                  .executePreparedBatch("id")
                  .mapTo(Long.class)
                  .list());
          handle.savepoint("before");
          handle.execute("DELETE FROM item");
          handle.rollbackToSavepoint("before");
          assertEquals(
              6,
              handle
                  .createCall("{call take(:name, 3, :left)}")
                  .bind("name", "nut")
                  .registerOutParameter("left", Types.INTEGER)
                  .invoke()
                  .getInt("left"));
        });
    assertEquals(
        Arrays.asList(6, null),
        jdbi.withHandle(
            handle ->
                handle
                    .createQuery("SELECT stock FROM item ORDER BY id")
                    .mapTo(Integer.class)
                    .list()));
  }

  @Test
  void myBatis() throws SQLException {
    Configuration configuration =
        new Configuration(
            new Environment("test", new JdbcTransactionFactory(), new DgccDataSource(Sql.shop())));
    configuration.addMapper(Items.class);
    try (SqlSession session = new SqlSessionFactoryBuilder().build(configuration).openSession()) {
      Items items = session.getMapper(Items.class);
      Item nut = new Item();
      nut.name = "nut";
      nut.stock = 9;
      items.add(nut);
      Item pin = new Item();
      pin.name = "pin";
      items.add(pin);
      items.takeTwo(nut);
      session.commit();
      assertEquals(2L, pin.id);
      assertEquals(7, nut.stock);
      assertEquals(Arrays.asList(7, null), items.all().stream().map(item -> item.stock).toList());
    }
  }

  @Test
  void jooq() throws SQLException {
    DSLContext sql = using(new DgccDataSource(Sql.shop()), SQLDialect.H2);
    Table<?> item = table(name("ITEM"));
    Field<Long> id = field(name("ITEM", "ID"), SQLDataType.BIGINT.identity(true));
    Field<String> label = field(name("ITEM", "NAME"), SQLDataType.VARCHAR);
    Field<Integer> stock = field(name("ITEM", "STOCK"), SQLDataType.INTEGER);
    sql.transaction(
        inner ->
            inner.dsl().insertInto(item, label, stock).values("nut", 9).values("pin", 4).execute());
    assertEquals(
        3L,
        sql.insertInto(item, label, stock)
            .values("bolt", 1)
            .returningResult(id)
            .fetchSingle()
            .value1());
    assertEquals(
        2,
        sql.update(item)
            .set(stock, stock.plus(1))
            .where(label.eq("bolt"))
            .returningResult(stock)
            .fetchSingle()
            .value1());
    sql.insertInto(item, label, stock)
        .values("pin", 0)
        .onConflict(label)
        .doUpdate()
        .set(stock, 5)
        .execute();
    assertEquals(
        List.of("pin", "nut"),
        sql.select(label).from(item).orderBy(stock).limit(2).offset(1).fetch(label));
    assertEquals(1, sql.fetchCount(item, label.containsIgnoreCase("OL")));
    assertTrue(sql.fetchExists(item, stock.eq(9)));
    assertEquals(16, sql.select(sum(stock)).from(item).fetchSingleInto(Integer.class));
    sql.createTable("note")
        .column("at", SQLDataType.LOCALDATETIME.notNull())
        .primaryKey("at")
        .execute();
    assertEquals(3, sql.meta().getTables("ITEM").get(0).fields().length);
  }
}
