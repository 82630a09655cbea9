package io.dgcc.planner.system;

import static java.util.Objects.requireNonNull;

import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.schema.TriggerSpec;
import java.time.ZoneId;
import java.time.ZoneOffset;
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
                        Stream.of(InformationSchema.NAME),
                        selection.catalog().schemas().stream()
                            .filter(name -> !QualifiedName.isTemporary(name)))
                    .map(
                        name ->
                            schema(name).set("REMARKS", selection.catalog().schemaComment(name)))),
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
                settings(selection).entrySet().stream()
                    .map(
                        entry ->
                            new Facts()
                                .set("SETTING_NAME", entry.getKey())
                                .set("SETTING_VALUE", entry.getValue()))),
        new Listing(
            "COLLATIONS",
            "COLLATION_* PAD_ATTRIBUTE LANGUAGE_TAG",
            selection ->
                Stream.of(
                    new Facts()
                        .name("COLLATION", QualifiedName.PUBLIC, "OFF")
                        .set("PAD_ATTRIBUTE", "NO PAD"))),
        Listing.empty("IN_DOUBT", "TRANSACTION_NAME TRANSACTION_STATE"),
        new Listing(
            "TRIGGERS",
            "TRIGGER_* EVENT_MANIPULATION EVENT_OBJECT_CATALOG EVENT_OBJECT_SCHEMA EVENT_OBJECT_TABLE ACTION_ORIENTATION ACTION_TIMING IS_ROLLBACK:BOOLEAN JAVA_CLASS QUEUE_SIZE:INT NO_WAIT:BOOLEAN REMARKS",
            selection ->
                selection.catalog().triggers().values().stream()
                    .sorted(Comparator.comparing(TriggerSpec::name))
                    .map(OtherListings::trigger)));
  }

  private static Map<String, String> settings(Selection selection) {
    Dialect dialect = selection.catalog().dialect();
    Map<String, String> settings = new TreeMap<>();
    settings.put("DEFAULT_NULL_ORDERING", dialect.nulls().name());
    settings.put("MODE", dialect.modeName());
    if (selection.isV1()) {
      return settings;
    }
    // Tools read here which version of H2's SQL to speak.
    settings.put("info.BUILD_ID", "252");
    settings.put("info.VERSION_MAJOR", "2");
    settings.put("info.VERSION_MINOR", "5");
    settings.put("info.VERSION", "2.5.252 (2026-09-23)");

    settings.put("VARIABLE_BINARY", "FALSE");
    if (selection.figures() && selection.reader() != null) {
      ZoneId zone = selection.reader().zone();
      settings.put(
          "TIME ZONE",
          zone.equals(ZoneOffset.UTC)
              ? "UTC"
              : (zone instanceof ZoneOffset ? "GMT" : "") + zone.getId());
    }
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

  /** As H2 shows it: no more than the counter has values. */
  static long cache(Sequence.Options options) {
    long steps =
        Long.divideUnsigned(options.maximum() - options.minimum(), Math.abs(options.increment()));
    return Long.compareUnsigned(steps, options.cache()) < 0 ? steps + 1 : options.cache();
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
        .set("CACHE", cache(options))
        .set("REMARKS", sequence.comment());
  }
}
