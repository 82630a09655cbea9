package io.dgcc.session;

import com.google.common.base.Ascii;
import com.google.common.base.Joiner;
import com.google.common.collect.ImmutableMap;
import com.google.common.math.LongMath;
import com.google.common.primitives.Longs;
import io.dgcc.planner.system.InformationSchema;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Literals;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a URL, the connection's properties or {@code SET} may name. */
public enum Setting {
  WORKERS("workers", "Threads that run batches"),
  MAX_BATCH("maxBatch", "Most calls in a batch"),
  LATENCY_TARGET(
      "latencyTarget", "Milliseconds that batches are sized toward; 0 keeps them at maxBatch"),
  EXECUTION("execution", "auto, serial, graph, or one kind of graph: calls or pieces"),
  COMPILE_AFTER("compileAfter", "Calls after which a routine runs as generated code; -1 is never"),

  MAX_MEMORY("maxMemory", "Most bytes of rows and indexes; K, M or G may follow"),
  MAX_VERSION_MEMORY("maxVersionMemory", "Most bytes kept for snapshots; K, M or G may follow"),
  CHECKPOINT_SIZE("checkpointSize", "Bytes of log that start a checkpoint; K, M or G may follow"),
  PRIORITY("priority", "From 0 to 9; higher goes first"),
  LOCK_TIMEOUT("lockTimeout", "Milliseconds that a statement waits for a transaction"),
  CALL_TIMEOUT("callTimeout", "Milliseconds that a call may run; 0 is no limit"),
  IDLE_TIMEOUT(
      "idleTimeout", "Milliseconds after which an idle transaction is rolled back; 0 is never"),
  ISOLATION(
      "isolation", "The isolation level that the connection starts with, such as READ_COMMITTED"),
  DB_CLOSE_DELAY(
      "DB_CLOSE_DELAY", "Seconds that the database outlives its last connection; -1 is for ever"),
  INIT("INIT", "SQL that each new connection runs"),
  SCHEMA("SCHEMA", "The current schema"),
  IF_EXISTS("IFEXISTS", "Whether to fail instead of creating the database"),
  AUTOCOMMIT("AUTOCOMMIT", "Whether the connection starts in auto-commit mode"),
  TIME_ZONE("TIME ZONE", "The connection's time zone"),
  MODE("MODE", "The database's mode: REGULAR, PostgreSQL or MySQL"),
  DEFAULT_NULL_ORDERING(
      "DEFAULT_NULL_ORDERING", "Where the database sorts nulls: LOW, HIGH, FIRST or LAST"),
  IGNORECASE("IGNORECASE", "Whether the database's new VARCHAR columns ignore case"),
  REFERENTIAL_INTEGRITY("REFERENTIAL_INTEGRITY", "Whether the database enforces foreign keys"),
  H2_CONSTRAINT_NAMES(
      "H2_CONSTRAINT_NAMES",
      "Whether a constraint with no name gets the one that H2 would give it"),
  DATABASE_TO_LOWER("DATABASE_TO_LOWER", "Whether the connection sees names fold to lower case"),
  CASE_INSENSITIVE_IDENTIFIERS(
      "CASE_INSENSITIVE_IDENTIFIERS", "Whether names in double quotes fold too"),
  SCHEMA_SEARCH_PATH("SCHEMA_SEARCH_PATH", "The schemas that are searched after the current one"),
  READS(
      "reads",
      "On a cluster, who serves the connection: the leader, or any node with current or stale data"),
  USER("user", "Who logs in to a server; CURRENT_USER"),
  PASSWORD("password", "The password for a server"),
  CATALOG_NAME("CATALOG_NAME", "The name under which the connection sees the catalogue");

  /** H2's settings that change no answer. */
  private static final Set<String> HARMLESS =
      Set.of(
          "DBCLOSEONEXIT",
          "TRACELEVELFILE",
          "TRACELEVELSYSTEMOUT",
          "TRACEMAXFILESIZE",
          "CACHESIZE",
          "CACHETYPE",
          "AUTORECONNECT",
          "WRITEDELAY",
          "MVSTORE",
          "MVCC",
          "LOCKMODE",
          "NONKEYWORDS",
          "FILELOCK",
          "PAGESIZE",
          "MAXCOMPACTTIME",
          "RETENTIONTIME",
          "QUERYCACHESIZE",
          "DEFRAGALWAYS",
          "COMPRESS",
          "MAXMEMORYROWS",
          "MAXLENGTHINPLACELOB",
          "LAZYQUERYEXECUTION",
          "OPTIMIZEREUSERESULTS",
          "MULTITHREADED",
          "ANALYZEAUTO",
          "ANALYZESAMPLE",
          "CREATEBUILD",
          "DEFAULTTABLETYPE",
          "IGNORECATALOGS",
          "MAXLOGSIZE",
          "MAXMEMORYUNDO",
          "MAXOPERATIONMEMORY",
          "QUERYSTATISTICS",
          "QUERYSTATISTICSMAXENTRIES",
          "THROTTLE",
          "AUTOCOMPACTFILLRATE",
          "REUSESPACE",
          "JMX",
          "LOBTIMEOUT",
          "OPTIMIZEDISTINCT",
          "OPTIMIZEINLIST",
          "OPTIMIZEINSELECT",
          "OPTIMIZEINSERTFROMSELECT",
          "OPTIMIZEOR",
          "OPTIMIZETWOEQUALS",
          "OPTIMIZEEVALUATABLESUBQUERIES",
          "OPTIMIZESIMPLESINGLEROWSELECTS",
          "SHARELINKEDCONNECTIONS",
          "ESTIMATEDFUNCTIONTABLEROWS",
          "RECOMPILEALWAYS",
          "LOG",
          "UNDOLOG",
          "NETWORKTIMEOUT",
          "NAMES",
          "APPLICATIONNAME",
          "CLIENTMINMESSAGES",
          "JOINCOLLAPSELIMIT",
          "EXTRAFLOATDIGITS");

  /** H2's settings that change answers, each with the one value that describes dgcc. */
  private static final Map<String, String> FIXED =
      ImmutableMap.<String, String>builder()
          .put("DATABASETOUPPER", "TRUE")
          .put("AUTOSERVER", "FALSE")
          .put("ACCESSMODEDATA", "RW")
          .put("ALLOWLITERALS", "ALL")
          .put("BUILTINALIASOVERRIDE", "FALSE")
          .put("CATALOG", InformationSchema.CATALOG_NAME)
          .put("CLUSTER", "")
          .put("COLLATION", "OFF")
          .put("DATABASE", "COLLATION OFF")
          .put("DATABASEEVENTLISTENER", "")
          .put("DEFAULTESCAPE", "\\")
          .put("EXCLUSIVE", "0")
          .put("JAVAOBJECTSERIALIZER", "NULL")
          .put("OLDINFORMATIONSCHEMA", "FALSE")
          .put("TRUNCATELARGELENGTH", "FALSE")
          .put("VARIABLEBINARY", "FALSE")
          .put("CLIENTENCODING", "UTF8")
          .put("DATESTYLE", "ISO")
          .put("CIPHER", "")
          .put("OPENNEW", "FALSE")
          .put("IGNOREUNKNOWNSETTINGS", "FALSE")
          .build();

  private final String label;
  private final String description;

  Setting(String label, String description) {
    this.label = label;
    this.description = description;
  }

  public String description() {
    return description;
  }

  @Override
  public String toString() {
    return label;
  }

  /** Whether only the connection that opens the database decides it. */
  boolean isFixedAtOpening() {
    return compareTo(CHECKPOINT_SIZE) <= 0;
  }

  /** The setting of this name, in any letter case and with or without underscores. */
  static @Nullable Setting find(String name) {
    String wanted = fold(name);
    for (Setting setting : values()) {
      if (fold(setting.label).equals(wanted)) {
        return setting;
      }
    }
    return switch (wanted) {
      case "FORBIDCREATION" -> IF_EXISTS;
      case "DEFAULTLOCKTIMEOUT" -> LOCK_TIMEOUT;
      case "QUERYTIMEOUT", "STATEMENTTIMEOUT" -> CALL_TIMEOUT;
      default -> null;
    };
  }

  /** Accepts a name that is not one of these if it is H2's and can be ignored. */
  static void checkIgnorable(String name, String value) {
    String fixed = FIXED.get(fold(name));
    if (fixed == null && !HARMLESS.contains(fold(name))) {
      throw SqlState.UNKNOWN_SETTING.error(
          "Unknown setting "
              + Literals.excerpt(name)
              + "; the settings are "
              + Joiner.on(", ").join(values()));
    } else if (fold(name).equals("DATABASETOUPPER") && !value.equalsIgnoreCase(fixed)) {
      throw DbException.unsupported(
          name
              + "="
              + value
              + " (names must fold; DATABASE_TO_LOWER=TRUE folds them to lower case)");
    } else if (fixed != null
        && !(fixed.equals("RW") && Ascii.toUpperCase(value).matches("RW[SD]"))
        && !fixed.equalsIgnoreCase(value)
        && !(fixed.equals("FALSE") && value.equals("0"))) {
      throw DbException.unsupported(
          name + "=" + value + (fixed.isEmpty() ? "" : " (anything but " + fixed + ")"));
    }
  }

  static String fold(String name) {
    return name.replace("_", "").replace(" ", "").toUpperCase(Locale.ROOT);
  }

  long number(String value, long least, long most) {
    Long number = Longs.tryParse(value);
    if (number == null || number < least || number > most) {
      throw invalid(value, "a whole number from " + least + " to " + most);
    }
    return number;
  }

  long millis(String value) {
    return number(value, 0, Integer.MAX_VALUE);
  }

  long bytes(String value) {
    Matcher size = Pattern.compile("(?i)(\\d{1,18}) ?([KMGT]?)i?B?").matcher(value);
    if (size.matches()) {
      int power =
          size.group(2).isEmpty() ? 0 : 1 + "KMGT".indexOf(size.group(2).toUpperCase(Locale.ROOT));
      long bytes = LongMath.saturatedMultiply(Long.parseLong(size.group(1)), 1L << (10 * power));
      if (bytes > 0) {
        return bytes;
      }
    }
    throw invalid(value, "a size such as 4096, 64K, 512M or 2G");
  }

  boolean flag(String value) {
    return switch (value.toUpperCase(Locale.ROOT)) {
      case "TRUE", "ON", "YES", "1" -> true;
      case "FALSE", "OFF", "NO", "0" -> false;
      default -> throw invalid(value, "TRUE or FALSE");
    };
  }

  DbException invalid(String value, String expected) {
    return SqlState.INVALID_VALUE.error(
        label + " must be " + expected + ", not " + Literals.excerpt(value));
  }
}
