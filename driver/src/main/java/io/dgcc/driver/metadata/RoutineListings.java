package io.dgcc.driver.metadata;

import io.dgcc.parser.ast.Ddl;
import io.dgcc.parser.ast.Routine;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.DataType;
import java.sql.DatabaseMetaData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Lists procedures, functions and their parameters. */
final class RoutineListings {
  private static final String PARAMETER =
      "COLUMN_NAME COLUMN_TYPE:s DATA_TYPE:i TYPE_NAME PRECISION:i LENGTH:i SCALE:s RADIX:s NULLABLE:s REMARKS ";
  private static final String PLACE =
      "CHAR_OCTET_LENGTH:i ORDINAL_POSITION:i IS_NULLABLE SPECIFIC_NAME";

  private RoutineListings() {}

  private static List<RoutineSpec> find(Catalog catalog, MetadataFilter filter, boolean functions) {
    return filter.select(catalog.routines()).stream()
        .filter(routine -> routine.function() == functions)
        .sorted(
            Comparator.comparing((RoutineSpec routine) -> routine.name().schema())
                .thenComparing(routine -> routine.name().name()))
        .toList();
  }

  static Listing procedures(Catalog catalog, MetadataFilter filter) {
    Listing listing =
        new Listing(
            "PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME RESERVED1 RESERVED2 RESERVED3 REMARKS PROCEDURE_TYPE:s SPECIFIC_NAME");
    for (RoutineSpec spec : find(catalog, filter, false)) {
      listing.add(
          spec.name(),
          null,
          null,
          null,
          spec.comment(),
          DatabaseMetaData.procedureNoResult,
          spec.name().name());
    }
    return listing;
  }

  static Listing functions(Catalog catalog, MetadataFilter filter) {
    Listing listing =
        new Listing(
            "FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME REMARKS FUNCTION_TYPE:s SPECIFIC_NAME");
    for (RoutineSpec spec : find(catalog, filter, true)) {
      listing.add(
          spec.name(), spec.comment(), DatabaseMetaData.functionNoTable, spec.name().name());
    }
    return listing;
  }

  static Listing parameters(
      Catalog catalog, MetadataFilter filter, boolean functions, Predicate<String> names) {
    Listing listing =
        new Listing(
            functions
                ? "FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME " + PARAMETER + PLACE
                : "PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME "
                    + PARAMETER
                    + "COLUMN_DEF SQL_DATA_TYPE:i SQL_DATETIME_SUB:i "
                    + PLACE);
    for (RoutineSpec spec : find(catalog, filter, functions)) {
      Routine routine = ((Ddl.CreateRoutine) SqlText.statement(spec.sql()).statement()).routine();
      if (routine.returns() != null && names.test("")) {
        add(
            listing,
            spec,
            "",
            DatabaseMetaData.functionReturn,
            SqlText.type(routine.returns(), catalog, spec.name().schema()),
            0);
      }
      for (int i = 0; i < routine.parameters().size(); i++) {
        Routine.Parameter parameter = routine.parameters().get(i);
        int mode =
            switch (parameter.mode()) {
              case IN -> DatabaseMetaData.procedureColumnIn;
              case INOUT -> DatabaseMetaData.procedureColumnInOut;
              case OUT -> DatabaseMetaData.procedureColumnOut;
            };
        if (names.test(parameter.name().getSimple())) {
          add(
              listing,
              spec,
              parameter.name().getSimple(),
              mode,
              SqlText.type(parameter.type(), catalog, spec.name().schema()),
              i + 1);
        }
      }
    }
    return listing;
  }

  private static void add(
      Listing listing, RoutineSpec spec, String name, int mode, DataType type, int position) {
    List<@Nullable Object> row =
        new ArrayList<>(
            Arrays.asList(
                spec.name(),
                name,
                mode,
                type.jdbcType(),
                type.typeName(),
                type.precision(),
                type.precision(),
                type.scale(),
                TypeFacts.radix(type),
                DatabaseMetaData.procedureNullable,
                null));
    row.addAll(Collections.nCopies(spec.function() ? 0 : 3, null));
    Collections.addAll(row, TypeFacts.octetLength(type), position, "YES", spec.name().name());
    listing.add(row.toArray());
  }
}
