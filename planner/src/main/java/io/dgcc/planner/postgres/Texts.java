package io.dgcc.planner.postgres;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import io.dgcc.planner.postgres.PgObject.Constraint;
import io.dgcc.planner.postgres.PgObject.Relation;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.schema.TriggerSpec;
import io.dgcc.storage.schema.ViewSpec;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Definitions as SQL that a PostgreSQL client could send back. */
final class Texts {
  private static final Pattern RESPELLED =
      Pattern.compile(
          "'[^']*+'|((?:\"[^\"]*+\")++)|PG_CATALOG\\.(?:LITERAL|REGEX)\\(((?:'[^']*+')++)\\)|PG_CATALOG\\.(\\w++)");

  private Texts() {}

  /** Stored SQL with its names as clients see them, and with less of what the dialect added. */
  static String shown(String sql) {
    return RESPELLED
        .matcher(sql)
        .replaceAll(
            found -> {
              String text = found.group();
              if (found.group(1) != null) {
                text = PgNames.toSql(text.substring(1, text.length() - 1).replace("\"\"", "\""));
              } else if (found.group(2) != null) {
                text = found.group(2);
              } else if (found.group(3) != null) {
                text = PgNames.swap(found.group(3));
              }
              boolean internal =
                  found.group(3) != null && !PgFunctions.isNamedByClients(found.group(3));
              return Matcher.quoteReplacement(internal ? "pg_catalog." + text : text);
            });
  }

  static @Nullable String view(Inventory in, Relation view) {
    ViewSpec spec = in.catalog.views().get(view.name());
    return spec == null ? null : " " + shown(spec.querySql()) + ";";
  }

  /** CREATE INDEX, which names its table's schema unless that is the given one. */
  static @Nullable String index(Relation relation, @Nullable String schema) {
    IndexSpec index = relation.index();
    if (index == null) {
      return null;
    }
    return "CREATE %sINDEX %s ON %s USING btree (%s)%s"
        .formatted(
            index.unique() ? "UNIQUE " : "",
            PgNames.toSql(relation.name().name()),
            PgNames.toSql(requireNonNull(relation.table()).name(), schema),
            String.join(
                ", ",
                Lists.transform(
                    index.parts(),
                    part -> PgNames.toSql(part.column()) + (part.descending() ? " DESC" : ""))),
            nulls(index));
  }

  private static String nulls(@Nullable IndexSpec index) {
    return index != null && index.nulls() == IndexSpec.Nulls.NOT_DISTINCT
        ? " NULLS NOT DISTINCT"
        : "";
  }

  static String constraint(Inventory in, Constraint constraint, String schema) {
    String columns = " (" + PgNames.toSql(constraint.columns()) + ")";
    ForeignKey key = constraint.reference();
    TableSpec.Check check = constraint.check();
    if (check != null) {
      return "CHECK (" + shown(check.sql()) + (check.unchecked() ? ") NOT VALID" : ")");
    } else if (key != null) {
      return "FOREIGN KEY%s REFERENCES %s(%s)%s%s"
          .formatted(
              columns,
              PgNames.toSql(key.parent(), schema),
              PgNames.toSql(key.parentColumns()),
              action(" ON UPDATE ", key.onUpdate()),
              action(" ON DELETE ", key.onDelete()));
    }
    IndexSpec index = in.get(Relation.class, constraint.index()).map(Relation::index).orElse(null);
    return (constraint.kind() == 'p' ? "PRIMARY KEY" : "UNIQUE" + nulls(index)) + columns;
  }

  private static String action(String event, ForeignKey.Action action) {
    return action == ForeignKey.Action.NO_ACTION ? "" : event + action.sql();
  }

  /** psql prints what follows the word TRIGGER, and finds that only in upper case. */
  static String code(PgObject.Code code) {
    String sql = shown(code.definition().sql());
    return code.definition() instanceof TriggerSpec
        ? sql.replaceFirst("(?is)^.*?\\btrigger\\s+", "CREATE TRIGGER ")
        : sql;
  }
}
