package io.dgcc.server.dialect;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.session.Database;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.Literals;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;

class PgStatementTest {
  private static PgStatement only(String text) {
    return Iterables.getOnlyElement(PgStatement.split(text));
  }

  private static List<String> sources(String text) {
    return Lists.transform(PgStatement.split(text), PgStatement::source);
  }

  @Test
  void splitsOutsideQuotesCommentsAndBodies() {
    String routine = "create procedure p() begin atomic if true then call q(); end if; end";
    assertEquals(
        List.of("select E'\\';', $a$;$$;$a$", routine, "select \";\""),
        sources(
            "; select E'\\';', $a$;$$;$a$; /* ; /* ; */ ; */ " + routine + ";;select \";\" -- ;"));
    assertEquals(List.of(), sources(" ; -- nothing"));
    assertEquals(List.of("select 1", "select 'a; b"), sources("select 1; select 'a; b"));
  }

  /**
   * The planner shares a plan among texts that differ in literals only if they stay as they are.
   */
  @Test
  void leavesPlainStatementsAsTheyAre() {
    for (String sql :
        List.of(
            "UPDATE pgbench_accounts SET abalance = abalance + -12 WHERE aid = 5",
            "SELECT abalance FROM pgbench_accounts WHERE aid = $1",
            "INSERT INTO log (tid, mtime) VALUES (1, CURRENT_TIMESTAMP)",
            "UPDATE t SET n = n - m",
            "CALL round(1, -2, 'x')")) {
      assertEquals(sql, only(sql + ";").sql());
    }
  }

  @Test
  void pointsAtTheClientsText() throws SQLException {
    String text =
        "select 1; select '😀', 7 % 2, E'\\n', \"a\"\n from (select 1 as a) t order by missing";
    PgStatement statement = PgStatement.split(text).get(1);
    try (Connection connection = DriverManager.getConnection("jdbc:dgcc:mem:")) {
      Database database = connection.unwrap(Database.class);
      DbException failure =
          assertThrows(
              DbException.class,
              () ->
                  database.planner().prepare(statement.sql(), Standpoint.of("PUBLIC")).describe());
      assertEquals(
          text.codePointCount(0, text.indexOf("missing")) + 1, statement.position(failure));
      assertEquals("Column \"MISSING\" not found", PgStatement.message(failure));
    }
  }

  @Test
  void namesWhatItRefuses() {
    Map.of(
            "select a <-> b",
            "0A000 10",
            "select a collate \"de_DE\"",
            "0A000 10",
            "do $$ begin end $$",
            "0A000 1",
            "create function f() returns int as $$ select 1 $$ language sql",
            "0A000 36",
            "select (1",
            "42000 8",
            "select E'\\xff'",
            "42000 8",
            "select " + "(".repeat(5_000) + ")".repeat(5_000),
            "54001 407",
            "select 1" + " % 1".repeat(5_000),
            "54001 8")
        .forEach(
            (text, expected) -> {
              PgStatement statement = only(text);
              DbException e = assertThrows(DbException.class, statement::sql);
              assertEquals(
                  expected, e.sqlState() + " " + statement.position(e), Literals.excerpt(text));
            });
  }

  @Test
  void copiesDoNotMultiply() {
    String sql = "select 1";
    for (int i = 0; i < 40; i++) {
      sql = "select (" + sql + ") group by 1, 1";
    }
    assertEquals("54001", assertThrows(DbException.class, only(sql)::sql).sqlState());
  }

  @Test
  void anyStringStaysOneString() {
    Random random = new Random(1);
    for (int round = 0; round < 2_000; round++) {
      StringBuilder value = new StringBuilder();
      random.ints(random.nextInt(8), 0, 12).forEach(i -> value.append("'\"\\$;-/*\n é{".charAt(i)));
      String text = value.toString();
      for (String literal :
          List.of(
              "E'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'",
              "$tag$" + text + "$tag$")) {
        assertEquals(
            "comment on table t is " + Literals.quote(text),
            only("comment on table t is " + literal).sql());
      }
    }
  }

  /** A longer run takes {@code -Ddgcc.rounds=N -Ddgcc.seed=S}. */
  @Test
  void anyTokensGiveSqlOrAClearError() {
    List<String> pieces =
        Splitter.on(' ')
            .splitToList(
                "select select from where group by order by as ( ( ) ) [ ] , , . :: : * - / % || a b \"C\" 1 $1 'x' '{1}' E'\\n' case when end"
                    + " cast int numeric interval array unnest generate_series substring for extract avg over with ordinality collate"
                    + " operator pg_catalog at time zone returning limit null distinct on nextval any day timestamp add alter type using"
                    + " declare returns if not exists ; $$ @ ~ lateral join only");
    List<String> starts =
        List.of(
            "select",
            "select",
            "insert into t",
            "create table t (",
            "alter table t",
            "create procedure p (",
            "create domain",
            "create index",
            "vacuum",
            "explain",
            "commit",
            "create view v as select",
            "");
    long seed = Long.getLong("dgcc.seed", 7);
    Random random = new Random(seed);
    int translated = 0;
    for (int round = 0; round < Integer.getInteger("dgcc.rounds", 40_000); round++) {
      StringJoiner text = new StringJoiner(" ").add(starts.get(random.nextInt(starts.size())));
      random.ints(random.nextInt(9), 0, pieces.size()).forEach(i -> text.add(pieces.get(i)));
      String sql =
          text
              + ")"
                  .repeat(
                      Math.max(
                          0,
                          CharMatcher.is('(').countIn(text.toString())
                              - CharMatcher.is(')').countIn(text.toString())));
      for (PgStatement statement : PgStatement.split(sql)) {
        try {
          statement.sql();
          statement.asCall();
          translated++;
        } catch (DbException e) {
          assertTrue(statement.position(e) > 0, sql);
        } catch (RuntimeException e) {
          throw new AssertionError("Seed " + seed + ": " + sql, e);
        }
      }
    }
    assertTrue(translated > 0);
  }
}
