package io.dgcc.planner.text;

import io.dgcc.parser.ParseFailure;
import io.dgcc.parser.Parsed;
import io.dgcc.parser.Parser;
import io.dgcc.parser.TypedString;
import io.dgcc.parser.ast.Dml;
import io.dgcc.parser.ast.TypeName;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.DomainSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.TypeNames;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Parses SQL text, and turns each refusal into a {@link DbException}. */
public final class SqlText {
  private static final int MOST_SECOND_DIGITS = 9;

  private SqlText() {}

  public static Parsed statement(String sql) {
    try {
      return Parser.parse(sql);
    } catch (ParseFailure failure) {
      throw convert(failure);
    }
  }

  public static SqlNode expression(String sql) {
    try {
      return Parser.parseExpression(sql);
    } catch (ParseFailure failure) {
      throw convert(failure);
    }
  }

  /** The typed literals and the casts of strings in a statement, or else in an expression. */
  public static Set<TypedString> typedStrings(String sql, boolean statement) {
    try {
      return Parser.typedStrings(sql, statement);
    } catch (ParseFailure failure) {
      throw convert(failure);
    }
  }

  /** The stored text of a view. */
  public static SqlNode query(String sql) {
    return ((Dml.Query) statement(sql).statement()).query();
  }

  /** The type that a declaration names today. */
  public static DataType type(TypeName name) {
    return type(name, Semantics.CURRENT);
  }

  /** The type that a declaration names in a catalogue's mode. */
  public static DataType type(TypeName name, Catalog catalog) {
    return type(ModeTypes.regular(name, catalog.dialect()), catalog.semantics());
  }

  /** The same, where the name may also be a domain's, which comes first. */
  public static DataType type(TypeName name, Catalog catalog, String schema) {
    DomainSpec domain = domain(name, catalog, schema);
    return domain == null ? type(name, catalog) : withArrays(domain.type(), name);
  }

  /** The domain that a declaration names, if any. One without a schema is sought in this one. */
  public static @Nullable DomainSpec domain(TypeName name, Catalog catalog, String schema) {
    QualifiedName wanted =
        new QualifiedName(Objects.requireNonNullElse(name.schema(), schema), name.name());
    DomainSpec domain = name.precision() == null ? catalog.domains().get(wanted) : null;
    if (domain == null && !isBuiltIn(name)) {
      throw at(name.pos(), SqlState.DOMAIN_NOT_FOUND.error("Domain " + wanted + " not found"));
    }
    return domain;
  }

  private static boolean isBuiltIn(TypeName name) {
    return name.schema() == null || name.schema().equalsIgnoreCase("PG_CATALOG");
  }

  /** The SQL that declares a type again in a catalogue's mode. */
  public static String declaration(DataType type, Catalog catalog) {
    return ModeTypes.declaration(type, catalog.dialect());
  }

  /** The type that a declaration names. V1 ignored the sizes of intervals and of inner arrays. */
  public static DataType type(TypeName name, Semantics semantics) {
    try {
      if (!isBuiltIn(name)) {
        throw SqlState.UNKNOWN_TYPE.error("Unknown type " + name);
      }
      boolean old = semantics == Semantics.V1;
      DataType type =
          name.name().equals("ROW")
              ? row(name.fields())
              : TypeNames.resolve(name.name(), name.precision(), name.scale(), name.enumLabels());
      if (old) {
        type =
            type.kind() == TypeKind.INTERVAL
                ? DataType.interval(type.intervalFields())
                : type.undeclared();
      }
      return withArrays(type, name, old);
    } catch (DbException failure) {
      throw at(name.pos(), failure);
    }
  }

  private static DataType row(List<TypeName.Field> fields) {

    Set<String> names = new LinkedHashSet<>();
    for (TypeName.Field field : fields) {
      if (!names.add(field.name())) {
        throw SqlState.DUPLICATE_COLUMN.error("Field \"" + field.name() + "\" is given twice");
      }
    }
    return DataType.rowOf(
        List.copyOf(names), fields.stream().map(field -> type(field.type())).toList());
  }

  /** A type inside the arrays that follow its name. */
  public static DataType withArrays(DataType element, TypeName name) {
    return withArrays(element, name, false);
  }

  private static DataType withArrays(DataType element, TypeName name, boolean old) {
    DataType type = element;
    int outer = name.arrayLengths().size();
    for (OptionalInt written : name.arrayLengths()) {
      int length = written.orElse(Limits.ARRAY_ELEMENTS);
      if (--outer > 0 && (old || length > Limits.ARRAY_ELEMENTS)) {
        length = Limits.ARRAY_ELEMENTS;
      }
      if (length > Limits.ARRAY_ELEMENTS) {
        throw SqlState.INVALID_PRECISION.error(
            "An array has at most " + Limits.ARRAY_ELEMENTS + " elements, not " + length);
      }
      type = DataType.arrayOf(type, length);
    }
    return type;
  }

  /** The type of a typed literal. Given no size, it keeps all the digits that are written. */
  public static DataType literalType(TypeName name, Semantics semantics) {
    DataType type = type(name, semantics);
    if (name.precision() != null) {
      return type;
    } else if (type.kind() == TypeKind.INTERVAL) {
      return name.scale() == null
          ? DataType.interval(type.intervalFields())
          : type(name.widest(), semantics);
    }
    return type.kind().isDateTime() ? DataType.dateTime(type.kind(), MOST_SECOND_DIGITS) : type;
  }

  public static DbException convert(ParseFailure failure) {
    SqlState state =
        switch (failure.kind()) {
          case SYNTAX -> SqlState.SYNTAX_ERROR;
          case BAD_ESCAPE -> SqlState.INVALID_STRING_FORMAT;
          case UNSUPPORTED -> SqlState.NOT_SUPPORTED;
          case TOO_COMPLEX -> SqlState.STATEMENT_TOO_COMPLEX;
          case TOO_LARGE -> SqlState.LIMIT_EXCEEDED;
        };
    String message = String.valueOf(failure.getMessage());
    int place = message.lastIndexOf(" at line ");
    return state
        .error(place < 0 ? message : message.substring(0, place))
        .at(failure.line(), failure.column());
  }

  /** The failure, placed where this piece of text starts. */
  public static DbException at(SqlParserPos pos, DbException failure) {
    return failure.at(pos.getLineNum(), pos.getColumnNum());
  }
}
