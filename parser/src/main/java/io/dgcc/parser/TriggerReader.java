package io.dgcc.parser;

import io.dgcc.parser.ast.Trigger;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Reads a trigger as HSQLDB spells it, from its name to the end of its body. */
final class TriggerReader extends Clauses {
  private @Nullable SqlIdentifier oldRow;
  private @Nullable SqlIdentifier newRow;

  TriggerReader(Grammar in) {
    super(in);
  }

  Trigger trigger() {
    in.enterRoutine();
    SqlIdentifier name = qualifiedName();
    in.refuse("An INSTEAD OF trigger", "INSTEAD");
    boolean before = in.accept("BEFORE");
    if (!before && !in.accept("AFTER")) {
      throw in.unexpected("BEFORE or AFTER");
    }
    in.refuse("A trigger on SELECT", "SELECT");
    in.refuse("A trigger on ROLLBACK", "ROLLBACK");
    Trigger.Event event = in.acceptConstant(Trigger.Event.values());
    if (event == null) {
      throw in.unexpected("INSERT, UPDATE or DELETE");
    }
    List<SqlIdentifier> columns =
        event == Trigger.Event.UPDATE && in.accept("OF") ? commaList(this::name) : List.of();
    if (in.atAny(",", "OR")) {
      throw TokenCursor.unsupported("A trigger on several events", in.nextPos());
    }
    in.expect("ON");
    SqlIdentifier table = qualifiedName();
    Trigger.Placement placement = placement();
    if (in.accept("REFERENCING")) {
      do {
        rowName(event);
      } while (in.atAny("OLD", "NEW"));
    }
    SqlParserPos level = in.nextPos();
    boolean eachRow = in.accept("FOR", "EACH", "ROW");
    in.accept("FOR", "EACH", "STATEMENT");
    refuseJava();
    if (!eachRow) {
      throw TokenCursor.unsupported("A trigger without FOR EACH ROW", level);
    }
    SqlNode when = null;
    if (in.accept("WHEN")) {
      in.expect("(");
      when = expression();
      in.expect(")");
    }
    refuseJava();
    return new Trigger(
        name,
        before,
        event,
        columns,
        table,
        placement,
        oldRow,
        newRow,
        when,
        new PsmReader(in).statement());
  }

  private Trigger.@Nullable Placement placement() {
    SqlParserPos start = in.nextPos();
    if (!in.accept("BEFORE")) {
      return null;
    }
    SqlIdentifier other = qualifiedName();
    return new Trigger.Placement(start.plus(in.getPos()), other);
  }

  private void rowName(Trigger.Event event) {
    SqlParserPos pos = in.nextPos();
    boolean old = in.accept("OLD");
    if (!old && !in.accept("NEW")) {
      throw in.unexpected("OLD or NEW");
    }
    in.refuse("A trigger's OLD TABLE or NEW TABLE", "TABLE");
    String row = old ? "OLD" : "NEW";
    if (event == (old ? Trigger.Event.INSERT : Trigger.Event.DELETE)) {
      throw TokenCursor.invalid("a trigger on " + event + " has no " + row + " row", pos);
    } else if ((old ? oldRow : newRow) != null) {
      throw TokenCursor.invalid("the " + row + " row is named twice", pos);
    }
    in.accept("ROW");
    in.accept("AS");
    SqlIdentifier name = name();
    SqlIdentifier other = old ? newRow : oldRow;
    if (other != null && other.getSimple().equals(name.getSimple())) {
      throw TokenCursor.invalid("the OLD and NEW rows need different names", pos);
    } else if (old) {
      oldRow = name;
    } else {
      newRow = name;
    }
  }

  /** A class's name has no arguments after it, as a procedure's has. */
  private void refuseJava() {
    if (in.atAny("QUEUE", "NOWAIT", "AS")
        || (in.at("CALL")
            && !in.getToken(3).word.equals("(")
            && !in.getToken(3).word.equals("."))) {
      throw TokenCursor.unsupported("A trigger written in Java", in.nextPos());
    }
  }
}
