package io.dgcc.server.dialect;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.base.Splitter;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a PostgreSQL client defines must mean the same after a restart, and on any connection. */
class StoredTextTest {
  private static String run(Connection connection, String text) throws SQLException {
    StringJoiner values = new StringJoiner(" ");
    for (PgStatement each : PgStatement.split(text)) {
      try (Statement statement = connection.createStatement()) {
        ResultSet rows = statement.execute(each.sql()) ? statement.getResultSet() : null;
        while (rows != null && rows.next()) {
          for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
            values.add(rows.getString(i));
          }
        }
      }
    }
    return values.toString();
  }

  @ParameterizedTest
  @ValueSource(strings = {"SHUTDOWN", "SHUTDOWN IMMEDIATELY"})
  void survivesARestart(String shutdown, @TempDir Path folder) throws SQLException {
    String url = "jdbc:dgcc:file:" + folder.resolve("db");
    String oid;
    try (Connection connection = DriverManager.getConnection(url)) {
      run(
          connection,
          """
          create table t (id serial primary key, n numeric check (n % 2 <> 1), tags text[] default '{a,b}',
            code char(3) default 'x' check (code ~ '^[[:alpha:]]$'), at timestamptz default now());
          create table gone (a int);
          create view names_gone as select 'gone'::regclass::text;
          drop table gone;
          create view v as select unnest(tags) || code as tag, n / 3 as third from t order by 2;
          create procedure add_one(in value numeric) modifies sql data begin atomic insert into t (n) values (value); end;
          call add_one(2.5);
          alter table t rename at to seen""");
      oid = run(connection, "select 't'::regclass::oid");
      run(connection, shutdown);
    }
    try (Connection connection = DriverManager.getConnection(url)) {
      assertEquals(
          "ax 0.83333333333333333333 bx 0.83333333333333333333",
          run(connection, "select * from v"));
      assertEquals(oid, run(connection, "select oid from pg_class where relname = 't'"));
      assertEquals(
          "23513",
          assertThrows(SQLException.class, () -> run(connection, "call add_one(3)")).getSQLState());
      assertEquals(
          "42S02",
          assertThrows(SQLException.class, () -> run(connection, "table names_gone"))
              .getSQLState());
    }
  }

  @Test
  void aUsersTableHidesTheCataloguesOnlyWithoutItsSchema() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:dgcc:mem:")) {
      assertEquals(
          "0 2",
          run(
              connection,
              "create table pg_am (a int); select count(*) from pg_am; select count(*) from pg_catalog.pg_am"));
    }
  }

  @Test
  void everyCatalogueTableCanBeRead() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:dgcc:mem:")) {
      run(
          connection,
          """
          create domain positive as int default 1 check (value > 0); create type mood as enum ('sad', 'ok');
          create table t (a positive primary key, m mood, b int references t, c int generated always as (a + 1) stored);
          create procedure p(inout a positive) set a = 2; create temp table scratch (a int)""");
      String tables =
          run(
              connection,
              "select relname from pg_class where relnamespace = 11 and relname <> 'pg_settings'");
      for (String table : Splitter.on(' ').split(tables)) {
        run(connection, "select * from " + table);
      }
      assertEquals(
          "sad ok",
          run(
              connection,
              "select enumlabel from pg_enum where enumtypid = 'mood'::regtype order by enumsortorder"));
      assertEquals(
          "positive mood integer integer",
          run(
              connection,
              "select atttypid::regtype::text from pg_attribute where attrelid = 't'::regclass order by attnum"));
    }
  }
}
