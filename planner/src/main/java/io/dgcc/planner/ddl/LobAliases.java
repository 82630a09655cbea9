package io.dgcc.planner.ddl;

import io.dgcc.storage.schema.QualifiedName;
import java.util.List;

/**
 * H2's scripts put a long CLOB or BLOB in a table, in parts, and insert it through an alias for a
 * Java method that joins them. Here that alias is a function, which goes when the table does.
 */
final class LobAliases {
  static final String PARTS = "SYSTEM_LOB_STREAM";

  /** Halving copies each byte a few times, where appending would copy it once for each part. */
  private static final String RANGE =
      """
      CREATE OR REPLACE FUNCTION %1$s(lob INT, low INT, high INT) RETURNS %2$s READS SQL DATA
      BEGIN ATOMIC
        DECLARE head, tail %2$s;
        IF low = high THEN
          RETURN (SELECT %3$s FROM SYSTEM_LOB_STREAM WHERE id = lob AND part = low);
        END IF;
        SET head = %1$s(lob, low, (low + high) / 2);
        SET tail = %1$s(lob, (low + high) / 2 + 1, high);
        RETURN head || tail;
      END""";

  private static final String WHOLE =
      """
      CREATE OR REPLACE FUNCTION %1$s(lob INT) RETURNS %2$s READS SQL DATA
      BEGIN ATOMIC
        DECLARE high INT;
        SET high = (SELECT MAX(part) FROM SYSTEM_LOB_STREAM WHERE id = lob);
        RETURN %3$s(lob, 0, COALESCE(high, 0));
      END""";

  private LobAliases() {}

  /** The statements that stand for the alias. */
  static List<String> definitions(QualifiedName name, boolean binary) {
    String range = new QualifiedName(name.schema(), name.name() + "_RANGE").toSql();
    String type = binary ? "VARBINARY" : "VARCHAR_CASESENSITIVE";
    return List.of(
        RANGE.formatted(range, type, binary ? "bdata" : "cdata"),
        WHOLE.formatted(name.toSql(), type, range));
  }
}
