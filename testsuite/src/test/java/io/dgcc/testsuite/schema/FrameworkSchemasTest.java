package io.dgcc.testsuite.schema;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import com.google.common.io.Resources;
import io.dgcc.testsuite.oracle.Outcome;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FrameworkSchemasTest {
  private static final List<String> DESCRIPTIONS =
      List.of(
          "SELECT table_name, column_name, data_type, character_maximum_length, is_nullable, is_identity FROM information_schema.columns WHERE table_schema = 'PUBLIC'",
          "SELECT c.table_name, constraint_type, column_name, ordinal_position FROM information_schema.table_constraints c"
              + " JOIN information_schema.key_column_usage k ON k.constraint_name = c.constraint_name",
          "SELECT index_name, index_type_name FROM information_schema.indexes WHERE NOT is_generated",
          "SELECT sequence_name, start_value, increment FROM information_schema.sequences");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "org/springframework/batch/core/schema-h2.sql",
        "org/springframework/session/jdbc/schema-h2.sql",
        "org/quartz/impl/jdbcjobstore/tables_h2.sql"
      })
  void schemaInsideTheJarLoadsAsItDoesInH2(String resource) throws Exception {
    try (Connection dgcc = DriverManager.getConnection("jdbc:dgcc:mem:");
        Connection h2 = DriverManager.getConnection("jdbc:h2:mem:")) {
      String script = Resources.toString(Resources.getResource(resource), StandardCharsets.UTF_8);
      for (Connection connection : List.of(dgcc, h2)) {
        try (Statement statement = connection.createStatement()) {
          statement.execute(script);
        }
      }
      assertNotEquals("no rows", Outcome.of(dgcc, DESCRIPTIONS.get(0)).text());
      for (String query : DESCRIPTIONS) {
        assertEquals(Outcome.of(h2, query), Outcome.of(dgcc, query), query);
      }
    }
  }
}
