package io.dgcc.storage.schema;

/** The name of a table, view, sequence or routine, with its schema. */
public record QualifiedName(String schema, String name) implements Comparable<QualifiedName> {
  public static final String PUBLIC = "PUBLIC";

  /** How the name starts of the schema that holds one connection's local temporary tables. */
  public static final String TEMPORARY = "$TEMP_";

  public static String temporarySchema(long session) {
    return TEMPORARY + session;
  }

  public static boolean isTemporary(String schema) {
    return schema.startsWith(TEMPORARY);
  }

  /** What sorts before this name in every schema. */
  public static QualifiedName first(String name) {
    return new QualifiedName("", name);
  }

  /** By name and then by schema, since a search often leaves the schema open. */
  @Override
  public int compareTo(QualifiedName other) {
    int order = name.compareTo(other.name);
    return order != 0 ? order : schema.compareTo(other.schema);
  }

  /** The name as a message shows it: without the default schema. */
  @Override
  public String toString() {
    return schema.equals(PUBLIC) || isTemporary(schema) ? name : schema + "." + name;
  }

  /** The name as SQL, which reads it back as exactly this name. */
  public String toSql() {
    return quote(schema) + "." + quote(name);
  }

  /** One name as a quoted identifier. */
  public static String quote(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }
}
