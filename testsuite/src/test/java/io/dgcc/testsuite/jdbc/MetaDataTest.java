package io.dgcc.testsuite.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MetaDataTest extends Connected {
  private static final String SCHEMA =
      """
      CREATE SCHEMA other;
      CREATE TABLE parent_1 (b INT, a VARCHAR(5), price DECIMAL(6, 2) DEFAULT 1.5 NOT NULL, CONSTRAINT pk PRIMARY KEY (b, a));
      CREATE TABLE parentx1 (id BIGINT AUTO_INCREMENT, seen TIMESTAMP(3), tags INT ARRAY, code UUID, CONSTRAINT pk2 PRIMARY KEY (id));
      CREATE TABLE other.child (x INT, y VARCHAR(5), CONSTRAINT fk FOREIGN KEY (x, y) REFERENCES public.parent_1 (b, a) ON DELETE CASCADE);
      CREATE UNIQUE INDEX other.by_y ON other.child (y DESC, x);
      CREATE VIEW prices AS SELECT price FROM parent_1;
      COMMENT ON COLUMN parent_1.a IS 'A remark'""";

  private interface Listing {
    ResultSet of(DatabaseMetaData metaData) throws SQLException;
  }

  private DatabaseMetaData metaData;

  @BeforeEach
  void createSchema() throws SQLException {
    statement.execute(SCHEMA);
    metaData = connection.getMetaData();
  }

  private void assertAsH2(Listing listing, String labels) throws SQLException {
    try (Connection h2 = DriverManager.getConnection("jdbc:h2:mem:")) {
      h2.createStatement().execute(SCHEMA);
      String expected = text(listing.of(h2.getMetaData()), labels.split(" ", -1));
      assertFalse(expected.isEmpty());
      assertEquals(expected, text(listing.of(metaData), labels.split(" ", -1)));
      assertEquals(
          listing.of(h2.getMetaData()).getMetaData().getColumnCount(),
          listing.of(metaData).getMetaData().getColumnCount());
    }
  }

  @Test
  void listingsAgreeWithH2() throws SQLException {
    assertEquals(
        "INFORMATION_SCHEMA; OTHER; PUBLIC; SYS", text(metaData.getSchemas(), "TABLE_SCHEM"));
    assertEquals("SYS", text(metaData.getTables(null, "SYS", "LOG", null), "TABLE_SCHEM"));
    assertEquals("", text(metaData.getColumns(null, null, "LOG", null)));
    assertAsH2(each -> each.getTables(null, "PUBLIC", "PARENT\\_1", null), "TABLE_NAME");
    assertAsH2(
        each -> each.getTables(null, "%U%%C", "%R_NT%1", new String[] {"TABLE"}),
        "TABLE_SCHEM TABLE_NAME");
    assertAsH2(
        each -> each.getColumns(null, "PUBLIC", "PARENT%", null),
        "TABLE_NAME COLUMN_NAME DATA_TYPE TYPE_NAME COLUMN_SIZE DECIMAL_DIGITS NUM_PREC_RADIX NULLABLE REMARKS COLUMN_DEF ORDINAL_POSITION IS_AUTOINCREMENT");
    assertAsH2(each -> each.getPrimaryKeys(null, null, "PARENT_1"), "COLUMN_NAME KEY_SEQ PK_NAME");
    String foreign =
        "PKTABLE_NAME PKCOLUMN_NAME FKTABLE_SCHEM FKCOLUMN_NAME KEY_SEQ UPDATE_RULE DELETE_RULE FK_NAME PK_NAME DEFERRABILITY";
    assertAsH2(each -> each.getImportedKeys(null, "OTHER", "CHILD"), foreign);
    assertAsH2(each -> each.getExportedKeys(null, null, "PARENT_1"), foreign);
    assertAsH2(
        each -> each.getIndexInfo(null, null, "CHILD", true, false),
        "INDEX_NAME NON_UNIQUE ORDINAL_POSITION COLUMN_NAME ASC_OR_DESC");
    assertAsH2(
        each -> each.getBestRowIdentifier(null, null, "PARENT_1", 0, false),
        "COLUMN_NAME DATA_TYPE");
    assertEquals(
        "PARENTX1|TABLE; PARENT_1|TABLE; PRICES|VIEW",
        text(metaData.getTables("DGCC", "PUBLIC", "%", null), "TABLE_NAME", "TABLE_TYPE"));
    assertEquals("", text(metaData.getTables("ANOTHER", null, null, null)));
  }

  @Test
  void routinesAreListedWithTheirParameters() throws SQLException {
    statement.execute(
        "CREATE PROCEDURE p(IN a INT, INOUT b VARCHAR(3), OUT c DATE) SET c = NULL; CREATE FUNCTION f(x INT) RETURNS BIGINT RETURN x");
    assertEquals("P", text(metaData.getProcedures(null, null, "%"), "PROCEDURE_NAME"));
    assertEquals(
        "A|1|INTEGER|1; B|2|CHARACTER VARYING|2; C|4|DATE|3",
        text(
            metaData.getProcedureColumns(null, null, "P", null),
            "COLUMN_NAME",
            "COLUMN_TYPE",
            "TYPE_NAME",
            "ORDINAL_POSITION"));
    assertEquals(
        "|4|BIGINT; X|1|INTEGER",
        text(
            metaData.getFunctionColumns(null, null, "F", "%"),
            "COLUMN_NAME",
            "COLUMN_TYPE",
            "TYPE_NAME"));
  }

  @Test
  void everyListedTypeCanBeDeclared() throws SQLException {
    for (ResultSet types = metaData.getTypeInfo(); types.next(); ) {
      String name = types.getString("TYPE_NAME");
      statement.execute(
          "DROP TABLE IF EXISTS t; CREATE TABLE t (v "
              + name.replace("ARRAY", "INT ARRAY").replace("ENUM", "ENUM('a')")
              + ")");
      assertEquals(
          types.getString("DATA_TYPE"),
          text(metaData.getColumns(null, null, "T", "V"), "DATA_TYPE"),
          name);
    }
  }

  @Test
  void everyListedFunctionAndKeywordExists() throws SQLException {
    for (String function :
        Splitter.on(',')
            .split(
                String.join(
                    ",",
                    metaData.getNumericFunctions(),
                    metaData.getStringFunctions(),
                    metaData.getTimeDateFunctions(),
                    metaData.getSystemFunctions()))) {
      assertNotEquals("error 90022", query("SELECT {fn " + function + "()}"), function);
    }
    for (String keyword : Splitter.on(',').split(metaData.getSQLKeywords())) {
      assertEquals("error 42000", query("SELECT 1 FROM " + keyword), keyword);
    }
  }

  @Test
  void whatIsClaimedOfNamesHolds() {
    assertEquals("count 0", query("CREATE TABLE dgcc.other.a$b (x INT)"));
    assertEquals("count 0", query("CREATE INDEX dgcc.other.i ON dgcc.other.a$b (x)"));
    assertEquals(
        "count 0", query("CREATE PROCEDURE other.p() INSERT INTO dgcc.other.a$b VALUES 1, NULL"));
    assertEquals("count 0", query("CALL dgcc.other.p()"));
    assertEquals("null; 1", query("SELECT x FROM dgcc.other.a$b ORDER BY x"));
  }

  @Test
  void itFollowsTheDatabasesSettingsAndDomains() throws SQLException {
    statement.execute(
        "SET MODE PostgreSQL; SET DEFAULT_NULL_ORDERING HIGH; CREATE DOMAIN code AS VARCHAR(3); CREATE PROCEDURE priced(IN c code, OUT m MONEY) SET m = 1");
    DatabaseMetaData described = connection.getMetaData();
    assertTrue(described.nullsAreSortedHigh() && !described.nullsAreSortedLow());
    assertEquals(
        "C|CHARACTER VARYING; M|NUMERIC",
        text(
            described.getProcedureColumns(null, null, "PRICED", null), "COLUMN_NAME", "TYPE_NAME"));
  }
}
