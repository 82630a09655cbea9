package io.dgcc.scenarios;

import static org.jooq.impl.DSL.field;
import static org.jooq.impl.DSL.multiset;
import static org.jooq.impl.DSL.select;
import static org.jooq.impl.DSL.table;
import static org.jooq.impl.DSL.unquotedName;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.ibatis.annotations.Insert;
import org.apache.ibatis.annotations.Options;
import org.apache.ibatis.annotations.Select;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactoryBuilder;
import org.apache.ibatis.transaction.jdbc.JdbcTransactionFactory;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.Table;
import org.jooq.exception.IntegrityConstraintViolationException;
import org.jooq.impl.DSL;
import org.jooq.tools.jdbc.JDBCUtils;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.SimpleJdbcInsert;

/** jOOQ, MyBatis and Spring JDBC, and the way that test suites empty their tables, in each mode. */
@ParameterizedClass
@ValueSource(strings = {"", Pools.POSTGRESQL, Pools.MYSQL})
class MappersTest {
  interface Keepers {
    @Insert("INSERT INTO keeper (name) VALUES (#{name})")
    @Options(useGeneratedKeys = true, keyProperty = "id")
    void add(Map<String, Object> keeper);

    @Select("SELECT id FROM keeper WHERE name = #{name}")
    int find(String name);
  }

  @AutoClose private final HikariDataSource pool;
  private final JdbcTemplate jdbc;

  MappersTest(String settings) {
    pool = Pools.open(settings);
    jdbc = new JdbcTemplate(pool);
    Pools.run(pool, "db/migration/V1__clinic.sql");
  }

  @Test
  void jooqFindsItsDialectAndReadsTheSchema() {
    DSLContext sql = DSL.using(pool, JDBCUtils.dialect(pool.getJdbcUrl()));
    Table<?> keeper = table("keeper");
    Field<Integer> id = field(unquotedName("keeper", "id"), Integer.class);
    Field<String> name = field(unquotedName("name"), String.class);
    assertEquals(
        2, sql.insertInto(keeper, name).values("Ada").returningResult(id).fetchSingle().value1());
    sql.insertInto(keeper, id, name)
        .values(2, "Grace")
        .onConflict(id)
        .doUpdate()
        .set(name, "Grace")
        .execute();
    assertEquals(
        List.of(100L),
        sql.select(
                multiset(
                        select(field(unquotedName("invoice"), Long.class))
                            .from("visit")
                            .where("keeper_id = 1"))
                    .convertFrom(rows -> rows.getValues(0)))
            .from(keeper)
            .where(id.eq(1))
            .fetchSingle()
            .value1());
    assertEquals(
        List.of("Grace"), sql.select(name).from(keeper).orderBy(id).limit(1).offset(1).fetch(name));
    assertThrows(
        IntegrityConstraintViolationException.class, () -> sql.deleteFrom(keeper).execute());
    Table<?> visit =
        sql.meta().getTables(pool.getJdbcUrl().contains("TO_LOWER") ? "visit" : "VISIT").get(0);
    assertEquals(5, visit.fields().length);
    assertTrue(visit.getReferences().get(0).getName().equalsIgnoreCase("visit_keeper"));
  }

  @Test
  void myBatisAndSpringGetGeneratedKeys() {
    Configuration configuration =
        new Configuration(new Environment("test", new JdbcTransactionFactory(), pool));
    configuration.addMapper(Keepers.class);
    try (SqlSession session =
        new SqlSessionFactoryBuilder().build(configuration).openSession(true)) {
      Map<String, Object> keeper = new HashMap<>(Map.of("name", "Ada"));
      session.getMapper(Keepers.class).add(keeper);
      assertEquals(
          List.of(2, 2), List.of(keeper.get("id"), session.getMapper(Keepers.class).find("Ada")));
    }
    assertEquals(
        3,
        new SimpleJdbcInsert(pool)
            .withTableName("keeper")
            .usingGeneratedKeyColumns("id")
            .executeAndReturnKey(Map.of("name", "Grace")));
    assertThrows(
        DuplicateKeyException.class, () -> jdbc.update("INSERT INTO keeper VALUES (3, 'Kim')"));
  }

  @Test
  void tablesAreEmptiedWithTheirForeignKeysOff() throws SQLException {
    jdbc.execute("SET REFERENTIAL_INTEGRITY FALSE");
    try (Connection connection = pool.getConnection();
        ResultSet tables =
            connection
                .getMetaData()
                .getTables(
                    connection.getCatalog(), connection.getSchema(), "%", new String[] {"TABLE"})) {
      while (tables.next()) {
        jdbc.execute("TRUNCATE TABLE " + tables.getString("TABLE_NAME") + " RESTART IDENTITY");
      }
    }
    jdbc.execute("SET REFERENTIAL_INTEGRITY TRUE");
    jdbc.update("INSERT INTO keeper (name) VALUES ('Ada')");
    assertEquals(1, Pools.number(pool, "SELECT id + (SELECT COUNT(*) FROM visit) FROM keeper"));
    assertEquals(2, jdbc.queryForList("SHOW TABLES").size());
    jdbc.execute("DROP ALL OBJECTS");
    assertEquals(List.of(), jdbc.queryForList("SHOW TABLES"));
  }
}
