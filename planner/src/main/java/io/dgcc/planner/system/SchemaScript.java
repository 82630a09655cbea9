package io.dgcc.planner.system;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.ConstantSpec;
import io.dgcc.storage.schema.Definition;
import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.schema.TriggerSpec;
import io.dgcc.storage.schema.ViewSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The statements that create a catalogue again, with the same names and the same plans.
 *
 * @param beforeRows settings, schemas, sequences, and tables with their indexes and checks
 * @param afterRows checks that rows may break, foreign keys, views, routines, triggers and comments
 */
public record SchemaScript(ImmutableList<Step> beforeRows, ImmutableList<Step> afterRows) {
  /** A statement, with the schema that must be current when it runs. */
  public record Step(String schema, String sql) {}

  /** The script of a catalogue, as a log that goes on from it needs it. */
  public static SchemaScript of(Catalog catalog) {
    SchemaScript lasting = lasting(catalog);
    List<String> naming =
        catalog.dialect().h2Names() ? List.of("SET H2_CONSTRAINT_NAMES TRUE") : List.of();
    return new SchemaScript(
        lasting.beforeRows,
        ImmutableList.<Step>builder()
            .addAll(lasting.afterRows)
            .addAll(steps(enforcing(catalog, false)))
            .addAll(steps(naming))
            .build());
  }

  /** The statements that turn foreign keys back on, as is due whenever a database is opened. */
  public static List<String> afterOpening(Catalog catalog) {
    return enforcing(catalog, true);
  }

  private static List<String> enforcing(Catalog catalog, boolean on) {
    String set = "SET REFERENTIAL_INTEGRITY " + (on ? "TRUE" : "FALSE");
    List<String> statements = new ArrayList<>();
    if (!catalog.dialect().referentialIntegrity()) {
      statements.add(set);
    }
    catalog
        .unenforced()
        .forEach(table -> statements.add("ALTER TABLE " + table.toSql() + " " + set));
    return statements;
  }

  private static List<String> settings(Dialect dialect) {
    List<String> statements = new ArrayList<>();
    if (!dialect.modeName().equals(Dialect.DEFAULT.modeName())) {
      statements.add("SET MODE " + dialect.modeName());
    }
    if (dialect.nulls() != Dialect.DEFAULT.nulls()) {
      statements.add("SET DEFAULT_NULL_ORDERING " + dialect.nulls());
    }
    if (dialect.ignoreCase()) {
      statements.add("SET IGNORECASE TRUE");
    }
    return statements;
  }

  /** The script of what outlives a closing. Its counters stand at their starts. */
  public static SchemaScript lasting(Catalog catalog) {
    List<String> before = settings(catalog.dialect());
    catalog.schemas().stream()
        .filter(schema -> !schema.equals(QualifiedName.PUBLIC))
        .forEach(schema -> before.add("CREATE SCHEMA " + QualifiedName.quote(schema)));
    List<String> after = new ArrayList<>();
    catalog
        .sequences()
        .forEach(
            (name, sequence) -> {
              before.add(
                  "CREATE SEQUENCE "
                      + name.toSql()
                      + " AS "
                      + SqlText.declaration(sequence.options().type(), catalog)
                      + " "
                      + TableText.options(sequence.options()));
              comment("SEQUENCE " + name.toSql(), sequence.comment()).forEach(after::add);
            });
    before.addAll(DomainScript.create(catalog));
    List<String> comments = new ArrayList<>();
    catalog
        .schemas()
        .forEach(
            schema ->
                comment("SCHEMA " + QualifiedName.quote(schema), catalog.schemaComment(schema))
                    .forEach(comments::add));
    for (ConstantSpec constant : catalog.constants().values()) {
      before.add(
          "CREATE CONSTANT "
              + constant.name().toSql()
              + " VALUE "
              + typedLiteral(constant.value(), constant.type(), catalog));
      comment("CONSTANT " + constant.name().toSql(), constant.comment()).forEach(comments::add);
    }
    before.addAll(DomainScript.defaults(catalog));
    after.addAll(DomainScript.checks(catalog));
    ListMultimap<QualifiedName, String> synonyms = ArrayListMultimap.create();
    catalog
        .synonyms()
        .forEach(
            (name, target) ->
                synonyms.put(target, "CREATE SYNONYM " + name.toSql() + " FOR " + target.toSql()));
    for (Table table : catalog.tables().values()) {
      TableSpec spec = table.spec();
      before.add(TableText.create(spec, catalog));
      after.addAll(TableText.defaultsOnNull(spec, catalog));
      after.addAll(synonyms.get(spec.name()));
      before.addAll(TableText.indexes(spec));
      after.addAll(TableText.laterChecks(spec));
      after.addAll(TableText.foreignKeys(spec));
      comments("TABLE", spec.name(), spec.comment(), spec.columns()).forEach(comments::add);
      spec.remarks()
          .forEach(
              (member, text) ->
                  comment(
                          (member.constraint() ? "CONSTRAINT " : "INDEX ")
                              + new QualifiedName(spec.name().schema(), member.name()).toSql(),
                          text)
                      .forEach(comments::add));
    }
    ImmutableList.Builder<Step> afterRows = ImmutableList.<Step>builder().addAll(steps(after));
    for (Definition definition :
        Definition.inOrder(catalog.views().values(), catalog.routines().values())) {
      List<Column> columns = List.of();
      if (definition instanceof ViewSpec view) {
        columns = view.columns();
        afterRows.add(create(view, "", "")).addAll(steps(synonyms.get(view.name())));
      } else {
        afterRows.add(new Step(definition.name().schema(), definition.sql()));
      }
      comments(definition.kind(), definition.name(), definition.comment(), columns)
          .forEach(comments::add);
    }
    for (ViewSpec view : catalog.invalidViews().values()) {
      afterRows.add(
          create(
              view,
              "FORCE ",
              view.comment() == null ? "" : " COMMENT " + Literals.quote(view.comment())));
    }
    for (QualifiedName table : catalog.tables().keySet()) {
      for (TriggerSpec trigger : catalog.triggersOn(table)) {
        afterRows.add(new Step(table.schema(), trigger.sql()));
        comment("TRIGGER " + trigger.name().toSql(), trigger.comment()).forEach(comments::add);
      }
    }
    return new SchemaScript(steps(before), afterRows.addAll(steps(comments)).build());
  }

  private static Step create(ViewSpec view, String force, String comment) {
    return new Step(
        view.querySchema(),
        "CREATE "
            + force
            + "VIEW "
            + view.name().toSql()
            + comment
            + (view.columns().isEmpty()
                ? ""
                : TableText.list(Lists.transform(view.columns(), Column::name)))
            + " AS "
            + view.querySql());
  }

  /** An expression that gives exactly this value and type. */
  public static String typedLiteral(@Nullable Object value, DataType type, Catalog catalog) {
    String literal = Literals.toSql(value, type);
    // The empty string has a length that no type can be declared with.
    return type.kind() == TypeKind.NULL
            || (type.precision() == 0 && (type.kind().isText() || type.kind().isBinary()))
        ? literal
        : "CAST(" + literal + " AS " + SqlText.declaration(type, catalog) + ")";
  }

  /** Statements, valid in any schema, that put each counter where it stands now. */
  public static ImmutableList<String> counterPositions(Catalog catalog) {
    ImmutableList.Builder<String> statements = ImmutableList.builder();
    catalog
        .sequences()
        .forEach(
            (name, sequence) ->
                statements.add("ALTER SEQUENCE " + name.toSql() + restart(sequence)));
    for (Table table : catalog.tables().values()) {
      for (Column column : table.spec().columns()) {
        if (column.identity() != null) {
          statements.add(
              "ALTER TABLE "
                  + table.spec().name().toSql()
                  + " ALTER COLUMN "
                  + QualifiedName.quote(column.name())
                  + restart(column.identity().counter()));
        }
      }
    }
    return statements.build();
  }

  private static String restart(Sequence counter) {
    Sequence.Position position = counter.settledPosition();
    return " RESTART WITH " + position.next() + (position.exhausted() ? " EXHAUSTED" : "");
  }

  private static Stream<String> comments(
      String kind, QualifiedName name, @Nullable String text, List<Column> columns) {
    return Stream.concat(
        comment(kind + " " + name.toSql(), text),
        columns.stream()
            .flatMap(
                column ->
                    comment(
                        "COLUMN " + name.toSql() + "." + QualifiedName.quote(column.name()),
                        column.comment())));
  }

  static Stream<String> comment(String object, @Nullable String text) {
    return text == null
        ? Stream.of()
        : Stream.of("COMMENT ON " + object + " IS " + Literals.quote(text));
  }

  private static ImmutableList<Step> steps(List<String> statements) {
    return statements.stream()
        .map(sql -> new Step(QualifiedName.PUBLIC, sql))
        .collect(toImmutableList());
  }
}
