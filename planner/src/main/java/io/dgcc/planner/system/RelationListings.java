package io.dgcc.planner.system;

import static java.util.Objects.requireNonNull;

import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.schema.ViewSpec;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The listings of tables, views and their columns. */
final class RelationListings {
  private RelationListings() {}

  static List<Listing> all() {
    return List.of(
        new Listing(
            "TABLES",
            "TABLE_* TABLE_TYPE IS_INSERTABLE_INTO COMMIT_ACTION STORAGE_TYPE REMARKS LAST_MODIFICATION:BIGINT TABLE_CLASS ROW_COUNT_ESTIMATE:BIGINT",
            selection -> relations(selection).map(RelationListings::table)),
        new Listing(
            "VIEWS",
            "TABLE_* VIEW_DEFINITION CHECK_OPTION IS_UPDATABLE INSERTABLE_INTO IS_TRIGGER_UPDATABLE IS_TRIGGER_DELETABLE IS_TRIGGER_INSERTABLE_INTO STATUS REMARKS",
            selection -> selection.of(selection.catalog().views()).map(RelationListings::view)),
        new Listing(
            "COLUMNS",
            "TABLE_* COLUMN_NAME ORDINAL_POSITION:INT COLUMN_DEFAULT IS_NULLABLE DATA_TYPE"
                + Facts.LENGTHS
                + Facts.DIGITS
                + Facts.TIMES
                + Facts.CHARACTERS
                + "DOMAIN_*"
                + Facts.IDENTIFIER
                + "IS_IDENTITY IDENTITY_GENERATION IDENTITY_START:BIGINT IDENTITY_INCREMENT:BIGINT IDENTITY_MAXIMUM:BIGINT IDENTITY_MINIMUM:BIGINT IDENTITY_CYCLE IS_GENERATED GENERATION_EXPRESSION"
                + Facts.DECLARED
                + Facts.GEOMETRY
                + "IDENTITY_BASE:BIGINT IDENTITY_CACHE:BIGINT COLUMN_ON_UPDATE IS_VISIBLE:BOOLEAN DEFAULT_ON_NULL:BOOLEAN SELECTIVITY:INT REMARKS",
            selection ->
                relations(selection)
                    .flatMap(
                        relation ->
                            Facts.numbered(
                                relation.columns,
                                (column, position) -> column(relation.name, column, position)))),
        new Listing(
            "ELEMENT_TYPES",
            "OBJECT_* OBJECT_TYPE COLLECTION_TYPE_IDENTIFIER"
                + Facts.TYPE
                + Facts.IDENTIFIER
                + Facts.DECLARED
                + Facts.GEOMETRY,
            selection ->
                types(selection)
                    .filter(use -> use.type.kind() == TypeKind.ARRAY)
                    .map(
                        use ->
                            use.facts()
                                .set("COLLECTION_TYPE_IDENTIFIER", use.identifier)
                                .type(use.type.elementType())
                                .set("DTD_IDENTIFIER", use.element().identifier))),
        new Listing(
            "ENUM_VALUES",
            "OBJECT_* OBJECT_TYPE ENUM_IDENTIFIER VALUE_NAME VALUE_ORDINAL",
            selection ->
                types(selection)
                    .filter(use -> use.type.kind() == TypeKind.ENUM)
                    .flatMap(
                        use ->
                            Facts.numbered(
                                use.type.labels(),
                                (label, position) ->
                                    use.facts()
                                        .set("ENUM_IDENTIFIER", use.identifier)
                                        .set("VALUE_NAME", label)
                                        .set("VALUE_ORDINAL", position.toString())))));
  }

  private static Stream<Relation> relations(Selection selection) {
    Stream<Relation> system =
        InformationSchema.tableNames().stream()
            .map(name -> new QualifiedName(InformationSchema.NAME, name))
            .filter(selection::takes)
            .map(name -> requireNonNull(InformationSchema.table(selection.catalog(), name)))
            .map(table -> new Relation(table.name(), table.columns(), false, null));
    Stream<Relation> tables =
        selection
            .tables()
            .map(table -> new Relation(table.name(), table.columns(), true, table.comment()));
    Stream<Relation> views =
        selection
            .of(selection.catalog().views())
            .map(view -> new Relation(view.name(), view.columns(), false, view.comment()));
    return Stream.concat(system, Stream.concat(tables, views));
  }

  /** The type of each column, and of the elements of each array. */
  private static Stream<TypeUse> types(Selection selection) {
    List<TypeUse> uses = new ArrayList<>();
    relations(selection)
        .forEach(
            relation -> {
              for (int place = 0; place < relation.columns.size(); place++) {
                TypeUse use =
                    new TypeUse(
                        relation.name,
                        String.valueOf(place + 1),
                        relation.columns.get(place).type());
                for (; use.type.kind() == TypeKind.ARRAY; use = use.element()) {
                  uses.add(use);
                }
                uses.add(use);
              }
            });
    return uses.stream();
  }

  private static Facts table(Relation relation) {
    return new Facts()
        .name("TABLE", relation.name)
        .set("TABLE_TYPE", relation.stored ? "BASE TABLE" : "VIEW")
        .yesOrNo("IS_INSERTABLE_INTO", relation.stored)
        .set("STORAGE_TYPE", "MEMORY")
        .set("REMARKS", relation.comment);
  }

  private static Facts view(ViewSpec view) {
    Facts facts =
        new Facts()
            .name("TABLE", view.name())
            .set("VIEW_DEFINITION", view.querySql())
            .set("CHECK_OPTION", "NONE");
    Stream.of(
            "IS_UPDATABLE",
            "INSERTABLE_INTO",
            "IS_TRIGGER_UPDATABLE",
            "IS_TRIGGER_DELETABLE",
            "IS_TRIGGER_INSERTABLE_INTO")
        .forEach(column -> facts.yesOrNo(column, false));
    return facts.set("STATUS", "VALID").set("REMARKS", view.comment());
  }

  private static Facts column(QualifiedName table, Column column, int position) {
    Column.Identity identity = column.identity();
    Facts facts =
        new Facts()
            .name("TABLE", table)
            .set("COLUMN_NAME", column.name())
            .set("ORDINAL_POSITION", position)
            .set("COLUMN_DEFAULT", column.defaultSql())
            .yesOrNo("IS_NULLABLE", column.nullable())
            .type(column.type())
            .set("DTD_IDENTIFIER", String.valueOf(position))
            .yesOrNo("IS_IDENTITY", identity != null)
            .set("IS_GENERATED", column.isComputed() ? "ALWAYS" : "NEVER")
            .set("GENERATION_EXPRESSION", column.computedSql())
            .set("COLUMN_ON_UPDATE", column.onUpdateSql())
            .set("IS_VISIBLE", column.visible())
            .set("DEFAULT_ON_NULL", column.defaultOnNull())
            .set("REMARKS", column.comment());
    if (identity != null) {
      Sequence.Options options = identity.counter().options();
      facts
          .set("IDENTITY_GENERATION", identity.always() ? "ALWAYS" : "BY DEFAULT")
          .set("IDENTITY_START", options.start())
          .set("IDENTITY_INCREMENT", options.increment())
          .set("IDENTITY_MAXIMUM", options.maximum())
          .set("IDENTITY_MINIMUM", options.minimum())
          .yesOrNo("IDENTITY_CYCLE", options.cycle());
    }
    return facts;
  }

  private record Relation(
      QualifiedName name, List<Column> columns, boolean stored, @Nullable String comment) {}

  private record TypeUse(QualifiedName table, String identifier, DataType type) {
    Facts facts() {
      return new Facts().name("OBJECT", table).set("OBJECT_TYPE", "TABLE");
    }

    TypeUse element() {
      return new TypeUse(table, identifier + "_", type.elementType());
    }
  }
}
