package io.dgcc.planner.system;

import io.dgcc.parser.ast.Ddl;
import io.dgcc.parser.ast.Routine;
import io.dgcc.parser.ast.TypeName;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.DataType;
import java.util.List;
import java.util.stream.Stream;

/** The listings of procedures and functions. */
final class RoutineListings {
  private RoutineListings() {}

  static List<Listing> all() {
    return List.of(
        new Listing(
            "ROUTINES",
            "SPECIFIC_* ROUTINE_* ROUTINE_TYPE"
                + Facts.TYPE
                + Facts.IDENTIFIER
                + "ROUTINE_BODY ROUTINE_DEFINITION EXTERNAL_NAME EXTERNAL_LANGUAGE PARAMETER_STYLE IS_DETERMINISTIC"
                + Facts.DECLARED
                + Facts.GEOMETRY
                + "REMARKS",
            selection ->
                selection
                    .of(selection.catalog().routines())
                    .map(spec -> routine(selection.catalog(), spec))),
        new Listing(
            "PARAMETERS",
            "SPECIFIC_* ORDINAL_POSITION:INT PARAMETER_MODE IS_RESULT AS_LOCATOR PARAMETER_NAME"
                + Facts.TYPE
                + Facts.IDENTIFIER
                + Facts.DECLARED
                + "PARAMETER_DEFAULT"
                + Facts.GEOMETRY,
            selection ->
                selection
                    .of(selection.catalog().routines())
                    .flatMap(spec -> parameters(selection.catalog(), spec))));
  }

  private static DataType type(Catalog catalog, RoutineSpec spec, TypeName name) {
    return catalog.semantics() == Semantics.V1
        ? SqlText.type(name)
        : SqlText.type(name, catalog, spec.name().schema());
  }

  private static Routine parse(RoutineSpec spec) {
    return ((Ddl.CreateRoutine) SqlText.statement(spec.sql()).statement()).routine();
  }

  private static Facts routine(Catalog catalog, RoutineSpec spec) {
    Routine routine = parse(spec);
    Facts facts =
        new Facts()
            .name("SPECIFIC", spec.name())
            .name("ROUTINE", spec.name())
            .set("ROUTINE_TYPE", spec.kind())
            .set("ROUTINE_BODY", "SQL")
            .set("ROUTINE_DEFINITION", spec.sql())
            .yesOrNo("IS_DETERMINISTIC", routine.deterministic())
            .set("REMARKS", spec.comment());
    return routine.returns() == null
        ? facts
        : facts.type(type(catalog, spec, routine.returns())).set("DTD_IDENTIFIER", "RESULT");
  }

  private static Stream<Facts> parameters(Catalog catalog, RoutineSpec spec) {
    return Facts.numbered(
        parse(spec).parameters(),
        (parameter, position) ->
            new Facts()
                .name("SPECIFIC", spec.name())
                .set("ORDINAL_POSITION", position)
                .set("PARAMETER_MODE", parameter.mode().name())
                .yesOrNo("IS_RESULT", false)
                .yesOrNo("AS_LOCATOR", false)
                .set("PARAMETER_NAME", parameter.name().getSimple())
                .type(type(catalog, spec, parameter.type()))
                .set("DTD_IDENTIFIER", position.toString()));
  }
}
