package io.dgcc.storage.type;

import com.google.common.collect.ImmutableList;

/**
 * What a CHAR does with the spaces at its end. It follows from the mode in which the type is
 * declared, and stays with the type.
 */
public enum Padding {
  /** Values are padded. */
  REGULAR,
  /** Values have no trailing spaces, but a result shows them padded. */
  POSTGRESQL,
  /** Values have no trailing spaces. */
  MYSQL;

  public static Padding of(DataType type) {
    return type.kind() != TypeKind.CHAR || type.labels().isEmpty()
        ? REGULAR
        : type.labels().get(0).equals(MYSQL.name()) ? MYSQL : POSTGRESQL;
  }

  /** A value as a result shows it. */
  public static String shown(String text, DataType type) {
    return of(type) == POSTGRESQL && text.length() < type.precision()
        ? text + " ".repeat(Conversions.checkLength(type.precision()) - text.length())
        : text;
  }

  /** The name of such a CHAR in every mode. */
  public String typeName() {
    return "CHAR_" + name();
  }

  DataType type(int length) {
    return new DataType(
        TypeKind.CHAR,
        length,
        0,
        null,
        this == REGULAR ? ImmutableList.of() : ImmutableList.of(name()));
  }
}
