package io.dgcc.driver.metadata;

import io.dgcc.planner.system.InformationSchema;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.persistent.Register;
import io.dgcc.storage.schema.QualifiedName;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The names that a metadata call asks for. A null name or pattern takes all. */
record MetadataFilter(
    @Nullable String catalog,
    Predicate<String> schema,
    Predicate<String> name,
    @Nullable String namePattern) {
  static MetadataFilter like(
      @Nullable String catalog, @Nullable String schemaPattern, @Nullable String namePattern) {
    return new MetadataFilter(
        catalog, like(orPublic(schemaPattern)), like(namePattern), namePattern);
  }

  static MetadataFilter exactly(
      @Nullable String catalog, @Nullable String schema, @Nullable String name) {
    return new MetadataFilter(
        catalog,
        each -> schema == null || each.equals(orPublic(schema)),
        each -> name == null || each.equals(name),
        name == null ? null : name.replaceAll("[%_\\\\]", "\\\\$0"));
  }

  /** As in H2, what has "no schema" is in the default one. */
  private static @Nullable String orPublic(@Nullable String schema) {
    return "".equals(schema) ? QualifiedName.PUBLIC : schema;
  }

  static Predicate<String> like(@Nullable String pattern) {
    if (pattern == null) {
      return name -> true;
    }
    StringBuilder regex = new StringBuilder("(?s)(?:");
    int characters = 0;
    for (int i = 0; i < pattern.length(); i++) {
      char next = pattern.charAt(i);
      if (next == '%') {
        // Each run between two % takes its first match and keeps it, so nothing backtracks.
        regex.append(regex.lastIndexOf("?>.*?") == regex.length() - 5 ? "" : ")(?>.*?");
      } else if (++characters > Limits.NAME_LENGTH) {
        return name -> false;
      } else if (next == '_') {
        regex.append('.');
      } else {
        boolean escape = next == '\\' && i + 1 < pattern.length();
        regex.append("\\u").append(HexFormat.of().toHexDigits(escape ? pattern.charAt(++i) : next));
      }
    }
    return Pattern.compile(regex + "\\z)").asMatchPredicate();
  }

  boolean takesSchema(String candidate) {
    return (catalog == null
            || catalog.isEmpty()
            || catalog.equalsIgnoreCase(InformationSchema.CATALOG_NAME))
        && schema.test(candidate);
  }

  /** The objects that it takes, in their order. */
  <V> List<V> select(Register<QualifiedName, V> objects) {
    return objects.inOrder(
        (namePattern == null
                ? objects.keySet().stream()
                : NameSearch.candidates(objects, namePattern))
            .filter(this::takes));
  }

  boolean takes(QualifiedName candidate) {
    return takesSchema(candidate.schema()) && name.test(candidate.name());
  }
}
