package io.dgcc.planner.system;

import io.dgcc.parser.ast.Ddl;
import io.dgcc.parser.ast.Routine;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.schema.RoutineSpec;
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
                selection.of(selection.catalog().routines()).map(RoutineListings::routine)),
        new Listing(
            "PARAMETERS",
            "SPECIFIC_* ORDINAL_POSITION:INT PARAMETER_MODE IS_RESULT AS_LOCATOR PARAMETER_NAME"
                + Facts.TYPE
                + Facts.IDENTIFIER
                + Facts.DECLARED
                + "PARAMETER_DEFAULT"
                + Facts.GEOMETRY,
            selection ->
                selection.of(selection.catalog().routines()).flatMap(RoutineListings::parameters)));
  }

  private static Routine parse(RoutineSpec spec) {
    return ((Ddl.CreateRoutine) SqlText.statement(spec.sql()).statement()).routine();
  }

  private static Facts routine(RoutineSpec spec) {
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
        : facts.type(SqlText.type(routine.returns())).set("DTD_IDENTIFIER", "RESULT");
  }

  private static Stream<Facts> parameters(RoutineSpec spec) {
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
                .type(SqlText.type(parameter.type()))
                .set("DTD_IDENTIFIER", position.toString()));
  }
}
