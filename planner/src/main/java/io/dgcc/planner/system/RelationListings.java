package io.dgcc.planner.system;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Streams;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.schema.ViewSpec;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The listings of tables, views and their columns. */
final class RelationListings {
  /** What H2 shows for a column of which it has no figures. */
  private static final int UNKNOWN_SELECTIVITY = 50;

  private RelationListings() {}

  static List<Listing> all() {
    return List.of(
        new Listing(
            "TABLES",
            "TABLE_* TABLE_TYPE IS_INSERTABLE_INTO COMMIT_ACTION STORAGE_TYPE REMARKS LAST_MODIFICATION:BIGINT TABLE_CLASS ROW_COUNT_ESTIMATE:BIGINT",
            selection -> relations(selection).map(relation -> table(selection, relation))),
        new Listing(
            "VIEWS",
            "TABLE_* VIEW_DEFINITION CHECK_OPTION IS_UPDATABLE INSERTABLE_INTO IS_TRIGGER_UPDATABLE IS_TRIGGER_DELETABLE IS_TRIGGER_INSERTABLE_INTO STATUS REMARKS",
            selection ->
                Stream.concat(
                    selection.of(selection.catalog().views()).map(RelationListings::view),
                    selection
                        .of(selection.catalog().invalidViews())
                        .map(view -> view(view).set("STATUS", "INVALID")))),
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
                                (column, position) ->
                                    column(selection, relation, column, position)))),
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
            "FIELDS",
            "OBJECT_* OBJECT_TYPE ROW_IDENTIFIER FIELD_NAME ORDINAL_POSITION:INT"
                + Facts.TYPE
                + Facts.IDENTIFIER
                + Facts.DECLARED
                + Facts.GEOMETRY,
            selection ->
                types(selection)
                    .filter(use -> use.type.kind() == TypeKind.ROW)
                    .flatMap(RelationListings::fields)),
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
            .filter(name -> !selection.isV1() || InformationSchema.V1_TABLES.contains(name))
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
    Stream<Relation> invalid =
        selection
            .of(selection.catalog().invalidViews())
            .map(view -> new Relation(view.name(), List.of(), false, view.comment()));
    return Streams.concat(system, tables, views, invalid);
  }

  /** The type of each column, and of the elements of each array. */
  private static Stream<TypeUse> types(Selection selection) {
    List<TypeUse> uses = new ArrayList<>();
    relations(selection)
        .forEach(
            relation -> {
              for (int place = 0; place < relation.columns.size(); place++) {
                new TypeUse(
                        relation.name,
                        "TABLE",
                        String.valueOf(place + 1),
                        relation.columns.get(place).type())
                    .addTo(uses);
              }
            });
    DomainScript.inOrder(selection.catalog())
        .forEach(domain -> new TypeUse(domain.name(), "DOMAIN", "TYPE", domain.type()).addTo(uses));
    selection
        .catalog()
        .constants()
        .forEach(
            (name, constant) -> new TypeUse(name, "CONSTANT", "TYPE", constant.type()).addTo(uses));
    return uses.stream();
  }

  private static Facts table(Selection selection, Relation relation) {
    Table stored = selection.catalog().tables().get(relation.name);
    String temporary =
        QualifiedName.isTemporary(relation.name.schema())
            ? "LOCAL TEMPORARY"
            : stored != null && stored.spec().temporary() ? "GLOBAL TEMPORARY" : null;
    return new Facts()
        .set(
            "ROW_COUNT_ESTIMATE", stored == null || !selection.figures() ? null : stored.rowCount())
        .name("TABLE", relation.name)
        .set("TABLE_TYPE", temporary != null ? temporary : relation.stored ? "BASE TABLE" : "VIEW")
        .yesOrNo("IS_INSERTABLE_INTO", relation.stored)
        .set("COMMIT_ACTION", temporary == null ? null : "PRESERVE")
        .set("STORAGE_TYPE", Objects.requireNonNullElse(temporary, "MEMORY"))
        .remarks(relation.comment, selection);
  }

  private static Stream<Facts> fields(TypeUse row) {
    return Facts.numbered(
        row.type.labels(),
        (name, position) ->
            row.facts()
                .set("ROW_IDENTIFIER", row.identifier)
                .set("FIELD_NAME", name)
                .set("ORDINAL_POSITION", position)
                .type(row.field(position).type)
                .set("DTD_IDENTIFIER", row.field(position).identifier));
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

  private static Facts column(Selection selection, Relation relation, Column column, int position) {
    Column.Identity identity = column.identity();
    Facts facts =
        new Facts()
            .name("TABLE", relation.name)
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
            .set("SELECTIVITY", selection.isV1() ? null : UNKNOWN_SELECTIVITY)
            .set("IS_VISIBLE", column.visible())
            .set("DEFAULT_ON_NULL", column.defaultOnNull())
            .remarks(column.comment(), selection);
    if (column.domain() != null) {
      facts.name("DOMAIN", column.domain().name());
    }
    if (identity != null) {
      Sequence.Position next = identity.counter().settledPosition();
      Sequence.Options options = identity.counter().options();
      facts
          .set("IDENTITY_GENERATION", identity.always() ? "ALWAYS" : "BY DEFAULT")
          .set("IDENTITY_START", options.start())
          .set("IDENTITY_INCREMENT", options.increment())
          .set("IDENTITY_MAXIMUM", options.maximum())
          .set("IDENTITY_MINIMUM", options.minimum())
          .yesOrNo("IDENTITY_CYCLE", options.cycle())
          .set("IDENTITY_BASE", selection.figures() && !next.exhausted() ? next.next() : null)
          .set("IDENTITY_CACHE", selection.isV1() ? null : OtherListings.cache(options));
    }
    return facts;
  }

  private record Relation(
      QualifiedName name, List<Column> columns, boolean stored, @Nullable String comment) {}

  private record TypeUse(QualifiedName object, String kind, String identifier, DataType type) {
    Facts facts() {
      return new Facts().name("OBJECT", object).set("OBJECT_TYPE", kind);
    }

    void addTo(List<TypeUse> uses) {
      uses.add(this);
      if (type.kind() == TypeKind.ARRAY) {
        element().addTo(uses);
      } else if (type.kind() == TypeKind.ROW) {
        IntStream.rangeClosed(1, type.fields().size())
            .forEach(position -> field(position).addTo(uses));
      }
    }

    TypeUse field(int position) {
      return new TypeUse(
          object, kind, identifier + "_" + position, type.fields().get(position - 1));
    }

    TypeUse element() {
      return new TypeUse(object, kind, identifier + "_", type.elementType());
    }
  }
}
