package io.dgcc.planner.system;

import static java.util.Objects.requireNonNull;

import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.schema.TriggerSpec;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The listings of schemas, sequences and settings, and of the objects that dgcc has none of. */
final class OtherListings {

  private OtherListings() {}

  static List<Listing> all() {
    return List.of(
        new Listing(
            "INFORMATION_SCHEMA_CATALOG_NAME", "CATALOG_NAME", selection -> Stream.of(database())),
        new Listing(
            "SCHEMATA",
            "CATALOG_NAME SCHEMA_NAME SCHEMA_OWNER DEFAULT_CHARACTER_SET_* SQL_PATH DEFAULT_COLLATION_NAME REMARKS",
            selection ->
                Stream.concat(
                        Stream.of(InformationSchema.NAME), selection.catalog().schemas().stream())
                    .map(OtherListings::schema)),
        new Listing(
            "SEQUENCES",
            "SEQUENCE_* DATA_TYPE"
                + Facts.DIGITS
                + "START_VALUE:BIGINT MINIMUM_VALUE:BIGINT MAXIMUM_VALUE:BIGINT INCREMENT:BIGINT CYCLE_OPTION"
                + Facts.DECLARED
                + "BASE_VALUE:BIGINT CACHE:BIGINT REMARKS",
            true,
            selection ->
                selection
                    .of(selection.catalog().sequences())
                    .map(
                        counter ->
                            sequence(
                                requireNonNull(selection.catalog().ownerOf(counter)), counter))),
        new Listing(
            "SETTINGS",
            "SETTING_NAME SETTING_VALUE",
            selection ->
                settings(selection.catalog().dialect()).entrySet().stream()
                    .map(
                        entry ->
                            new Facts()
                                .set("SETTING_NAME", entry.getKey())
                                .set("SETTING_VALUE", entry.getValue()))),
        Listing.empty(
            "CONSTANTS",
            "CONSTANT_* VALUE_DEFINITION"
                + Facts.TYPE
                + Facts.IDENTIFIER
                + Facts.DECLARED
                + Facts.GEOMETRY
                + "REMARKS"),
        Listing.empty(
            "DOMAINS",
            "DOMAIN_*"
                + Facts.TYPE
                + "DOMAIN_DEFAULT"
                + Facts.IDENTIFIER
                + Facts.DECLARED
                + Facts.GEOMETRY
                + "DOMAIN_ON_UPDATE PARENT_DOMAIN_* REMARKS"),
        Listing.empty(
            "DOMAIN_CONSTRAINTS", "CONSTRAINT_* DOMAIN_* IS_DEFERRABLE INITIALLY_DEFERRED REMARKS"),
        Listing.empty(
            "FIELDS",
            "OBJECT_* OBJECT_TYPE ROW_IDENTIFIER FIELD_NAME ORDINAL_POSITION:INT"
                + Facts.TYPE
                + Facts.IDENTIFIER
                + Facts.DECLARED
                + Facts.GEOMETRY),
        Listing.empty(
            "SYNONYMS", "SYNONYM_* SYNONYM_FOR SYNONYM_FOR_SCHEMA TYPE_NAME STATUS REMARKS"),
        new Listing(
            "TRIGGERS",
            "TRIGGER_* EVENT_MANIPULATION EVENT_OBJECT_CATALOG EVENT_OBJECT_SCHEMA EVENT_OBJECT_TABLE ACTION_ORIENTATION ACTION_TIMING IS_ROLLBACK:BOOLEAN JAVA_CLASS QUEUE_SIZE:INT NO_WAIT:BOOLEAN REMARKS",
            selection ->
                selection.catalog().triggers().values().stream()
                    .sorted(Comparator.comparing(TriggerSpec::name))
                    .map(OtherListings::trigger)));
  }

  private static Map<String, String> settings(Dialect dialect) {
    Map<String, String> settings = new TreeMap<>();
    settings.put("DEFAULT_NULL_ORDERING", dialect.nulls().name());
    // Tools read here which version of H2's SQL to speak.
    settings.put("info.BUILD_ID", "252");
    settings.put("info.VERSION_MAJOR", "2");
    settings.put("info.VERSION_MINOR", "5");
    settings.put("info.VERSION", "2.5.252 (2026-09-23)");
    settings.put("MODE", dialect.mode().label());
    if (dialect.ignoreCase()) {
      settings.put("IGNORECASE", "1");
    }
    return settings;
  }

  private static Facts trigger(TriggerSpec trigger) {
    return new Facts()
        .name("TRIGGER", trigger.name())
        .set("EVENT_MANIPULATION", trigger.event().name())
        .set("EVENT_OBJECT_CATALOG", InformationSchema.CATALOG_NAME)
        .set("EVENT_OBJECT_SCHEMA", trigger.table().schema())
        .set("EVENT_OBJECT_TABLE", trigger.table().name())
        .set("ACTION_ORIENTATION", "ROW")
        .set("ACTION_TIMING", trigger.before() ? "BEFORE" : "AFTER")
        .set("IS_ROLLBACK", false)
        .set("REMARKS", trigger.comment());
  }

  private static Facts database() {
    return new Facts().set("CATALOG_NAME", InformationSchema.CATALOG_NAME);
  }

  private static Facts schema(String name) {
    return database()
        .set("SCHEMA_NAME", name)
        .set("SCHEMA_OWNER", "")
        .name("DEFAULT_CHARACTER_SET", QualifiedName.PUBLIC, "Unicode")
        .set("DEFAULT_COLLATION_NAME", "OFF");
  }

  private static Facts sequence(QualifiedName name, Sequence sequence) {
    Sequence.Options options = sequence.options();
    Sequence.Position position = sequence.position();
    return new Facts()
        .name("SEQUENCE", name)
        .type(options.type())
        .set("START_VALUE", options.start())
        .set("MINIMUM_VALUE", options.minimum())
        .set("MAXIMUM_VALUE", options.maximum())
        .set("INCREMENT", options.increment())
        .yesOrNo("CYCLE_OPTION", options.cycle())
        .set("BASE_VALUE", position.exhausted() ? null : position.next())
        .set("CACHE", 1)
        .set("REMARKS", sequence.comment());
  }
}
