package io.dgcc.planner.routine;

import com.google.common.collect.Iterables;
import io.dgcc.engine.expr.Variable;
import io.dgcc.parser.ast.Psm;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.SqlState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/** The variables, cursors, conditions and label that one block or loop declares. */
final class Names {
  /** A declared cursor. Its query is planned at each OPEN, among the names of its declaration. */
  record Cursor(Variable state, Psm.DeclareCursor declaration, Names names) {}

  final @Nullable Names outer;
  private final @Nullable String qualifier;
  private final @Nullable String labelName;
  final int label;
  final boolean loop;
  final Map<String, Variable> variables = new LinkedHashMap<>();
  final Map<String, Cursor> cursors = new HashMap<>();

  /** The SQLSTATE of each declared condition. */
  final Map<String, String> conditions = new HashMap<>();

  /** Whether its variables have only qualified names, as the columns of a trigger's row do. */
  boolean onlyQualified;

  /** Makes names that {@code qualifier} or the label's name may qualify. */
  Names(
      @Nullable Names outer,
      @Nullable String qualifier,
      @Nullable String labelName,
      int label,
      boolean loop) {
    this.outer = outer;
    this.qualifier = qualifier;
    this.labelName = labelName;
    this.label = label;
    this.loop = loop;
  }

  /** What the innermost block that has an answer gives. */
  <T> @Nullable T find(Function<Names, @Nullable T> lookup) {
    for (Names names = this; names != null; names = names.outer) {
      T found = lookup.apply(names);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  @Nullable Variable variable(List<String> name) {
    if (name.size() > 2) {
      return null;
    }
    return find(
        names ->
            (name.size() == 1
                    ? !names.onlyQualified
                    : name.get(0).equals(names.qualifier) || name.get(0).equals(names.labelName))
                ? names.variables.get(Iterables.getLast(name))
                : null);
  }

  /** How many blocks and loops lie between here and the declaration of a variable in reach. */
  int distanceTo(Variable variable) {
    return outer == null || variables.containsValue(variable) ? 0 : outer.distanceTo(variable) + 1;
  }

  @Nullable Names labelled(String name) {
    return find(names -> name.equals(names.labelName) ? names : null);
  }

  List<String> variableNames() {
    List<String> all = outer == null ? new ArrayList<>() : outer.variableNames();
    all.addAll(onlyQualified ? List.of() : variables.keySet());
    return all;
  }

  static <T> void declare(Map<String, T> declared, SqlIdentifier name, T thing) {
    if (declared.putIfAbsent(name.getSimple(), thing) != null) {
      throw SqlText.at(
          name.getParserPosition(),
          SqlState.SYNTAX_ERROR.error("\"" + name.getSimple() + "\" is declared twice"));
    }
  }
}
