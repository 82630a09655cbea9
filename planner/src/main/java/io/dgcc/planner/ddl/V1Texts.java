package io.dgcc.planner.ddl;

import static com.google.common.collect.ImmutableList.toImmutableList;

import io.dgcc.parser.ast.QuantifiedDistinct;
import io.dgcc.planner.routine.Routines;
import io.dgcc.planner.scope.Meanings;
import io.dgcc.planner.text.SqlText;
import io.dgcc.planner.text.TextEdits;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.Definition;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.schema.ViewSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlSetOperator;
import org.apache.calcite.sql.SqlWith;
import org.jspecify.annotations.Nullable;

/**
 * The stored texts of {@link Semantics#V1}: how its DDL changed them, and how they become current.
 */
public final class V1Texts {
  private V1Texts() {}

  /** The catalogue under the current semantics, with its texts meaning what they did. */
  public static Catalog upgraded(Catalog old, Function<Catalog, Routines> routinesOf) {
    Routines before = routinesOf.apply(old);
    Catalog current = old.under(Semantics.CURRENT);
    for (Table table : old.tables().values()) {
      TableSpec spec = upgraded(table.spec());
      if (!spec.equals(table.spec())) {
        current =
            edited(current, builder -> builder.tables.put(spec.name(), table.describedAs(spec)));
      }
    }
    for (Definition definition :
        Definition.inOrder(old.views().values(), old.routines().values())) {
      Definition next =
          withSql(
              definition,
              ZonedLiterals.unfixed(
                  respelled(definition, before, routinesOf.apply(current)), true));
      if (!next.equals(definition)) {
        current = edited(current, builder -> CatalogDraft.put(builder, next));
      }
    }
    return current;
  }

  private static Catalog edited(Catalog catalog, Consumer<Catalog.Builder> edit) {
    Catalog.Builder builder = catalog.toBuilder();
    edit.accept(builder);
    return builder.build();
  }

  private static @Nullable String unfixed(@Nullable String expression) {
    return expression == null ? null : ZonedLiterals.unfixed(expression, false);
  }

  /** Rows that met a check under V1 may break it, now that some function's result is corrected. */
  private static TableSpec upgraded(TableSpec table) {

    return new TableSpec(
        table.name(),
        table.columns().stream()
            .map(
                column ->
                    column
                        .withDefault(unfixed(column.defaultSql()))
                        .withOnUpdate(unfixed(column.onUpdateSql())))
            .collect(toImmutableList()),
        table.primaryKey(),
        table.indexes(),
        table.checks().stream()
            .map(
                check ->
                    new TableSpec.Check(
                        check.name(),
                        ZonedLiterals.unfixed(check.sql(), false),
                        check.columns(),
                        true))
            .collect(toImmutableList()),
        table.foreignKeys(),
        table.comment(),
        table.remarks(),
        false);
  }

  /**
   * The text as it is, if it still means the same, and otherwise with what V1 assumed spelled out.
   */
  private static String respelled(Definition definition, Routines before, Routines after) {
    Meanings meant = meanings(before, definition);
    if (meant == null) {
      return definition.sql();
    }
    // ANY before a query was misread, and is corrected where the text can bear it.
    String corrected = spelledOut(definition, meant, false, false);
    String inPlace = spelledOut(definition, meant, true, false);
    String literal = spelledOut(definition, meant, true, true);
    if (literal.equals(definition.sql())) {
      return literal;
    }
    Meanings now = meanings(after, withSql(definition, corrected));
    if (now != null && now.sameAs(meant)) {
      return corrected;
    }
    return meanings(after, withSql(definition, inPlace)) != null ? inPlace : literal;
  }

  private static String spelledOut(
      Definition definition, Meanings meant, boolean joins, boolean anyOfQueries) {
    TextEdits edits = new TextEdits(definition.sql());
    meant
        .nodes()
        .forEach(
            node -> {
              if (joins && node instanceof SqlJoin) {
                edits.insertAfter(node.getParserPosition(), " IN PLACE ");
              } else if (node instanceof QuantifiedDistinct test
                  && (anyOfQueries || !test.compared().isA(SqlKind.QUERY))) {
                // In parentheses, ANY is still the aggregate.
                edits.insertBefore(test.quantifier().getParserPosition(), "(");
                edits.insertAfter(test.quantifier().getParserPosition(), ")");
              }
            });
    return edits.result();
  }

  private static @Nullable Meanings meanings(Routines routines, Definition definition) {
    try {
      return Reading.of(routines, definition).meanings();
    } catch (DbException broken) {
      return null;
    }
  }

  private static Definition withSql(Definition definition, String sql) {
    return definition.with(sql, definition.order());
  }

  /**
   * What V1 made of a definition when something that it uses changed. It kept only a view's labels.
   */
  static Definition replanned(Routines old, Routines changed, Definition definition) {
    Reading after = Reading.of(changed, definition);
    List<String> labels =
        definition instanceof ViewSpec ? Reading.of(old, definition).labels() : List.of();
    if (after.labels().equals(labels)) {
      return after.typed(definition);
    }
    String sql = definition.sql();
    Definition wrapped =
        withSql(
            definition,
            labels.stream()
                .map(QualifiedName::quote)
                .collect(
                    Collectors.joining(
                        ", ",
                        isDistinct(SqlText.query(sql)) ? "SELECT DISTINCT " : "SELECT ",
                        " FROM (" + sql + ") \"V\"")));
    return Reading.of(changed, wrapped).typed(wrapped);
  }

  private static boolean isDistinct(SqlNode query) {
    if (query instanceof SqlOrderBy ordered) {
      return isDistinct(ordered.query);
    } else if (query instanceof SqlWith with) {
      return isDistinct(with.body);
    }
    return query instanceof SqlSelect select
        ? select.isDistinct()
        : query instanceof SqlCall call
            && call.getOperator() instanceof SqlSetOperator set
            && !set.isAll();
  }
}
