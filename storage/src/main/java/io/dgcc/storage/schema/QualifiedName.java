package io.dgcc.storage.schema;

/** The name of a table, view, sequence or routine, with its schema. */
public record QualifiedName(String schema, String name) {
  public static final String PUBLIC = "PUBLIC";

  /** The name as a message shows it: without the default schema. */
  @Override
  public String toString() {
    return schema.equals(PUBLIC) ? name : schema + "." + name;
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
