package io.dgcc.server.http;

import io.dgcc.parser.ast.TypeLiteral;
import io.dgcc.planner.text.SqlText;
import java.sql.ParameterMetaData;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.avatica.AvaticaParameter;
import org.apache.calcite.avatica.ColumnMetaData;
import org.apache.calcite.avatica.ColumnMetaData.AvaticaType;
import org.apache.calcite.avatica.ColumnMetaData.Rep;
import org.apache.calcite.sql.SqlCall;

/** Describes columns and parameters in Avatica's terms. A type that it lacks is sent as text. */
final class Columns {
  private static final int MILLISECOND_DIGITS = 3;

  private Columns() {}

  static List<ColumnMetaData> of(ResultSetMetaData result) throws SQLException {
    List<ColumnMetaData> columns = new ArrayList<>();
    for (int i = 1; i <= result.getColumnCount(); i++) {
      AvaticaType type = type(result.getColumnType(i), result.getColumnTypeName(i));
      columns.add(
          new ColumnMetaData(
              i - 1,
              result.isAutoIncrement(i),
              result.isCaseSensitive(i),
              result.isSearchable(i),
              result.isCurrency(i),
              result.isNullable(i),
              result.isSigned(i),
              result.getColumnDisplaySize(i),
              result.getColumnLabel(i),
              result.getColumnName(i),
              result.getSchemaName(i),
              precision(type, result.getPrecision(i), result.getScale(i)),
              result.getScale(i),
              result.getTableName(i),
              result.getCatalogName(i),
              type,
              result.isReadOnly(i),
              result.isWritable(i),
              result.isDefinitelyWritable(i),
              className(type, result.getColumnClassName(i))));
    }
    return columns;
  }

  /** The column of an OUT value. */
  static ColumnMetaData of(int ordinal, AvaticaParameter out) {
    AvaticaType type = type(out.parameterType, out.typeName);
    return new ColumnMetaData(
        ordinal,
        false,
        true,
        false,
        false,
        ResultSetMetaData.columnNullable,
        out.signed,
        out.precision,
        out.name,
        out.name,
        "",
        precision(type, out.precision, out.scale),
        out.scale,
        "",
        "",
        type,
        true,
        false,
        false,
        className(type, out.className));
  }

  static List<AvaticaParameter> parameters(ParameterMetaData described) throws SQLException {
    List<AvaticaParameter> parameters = new ArrayList<>();
    for (int i = 1; i <= described.getParameterCount(); i++) {
      parameters.add(
          new AvaticaParameter(
              described.isSigned(i),
              described.getPrecision(i),
              described.getScale(i),
              described.getParameterType(i),
              described.getParameterTypeName(i),
              described.getParameterClassName(i),
              "?" + i));
    }
    return parameters;
  }

  /** The thin driver takes a time's precision for the digits after its seconds. */
  private static int precision(AvaticaType type, int precision, int scale) {
    return type.id == Types.TIME || type.id == Types.TIMESTAMP
        ? Math.min(scale, MILLISECOND_DIGITS)
        : precision;
  }

  private static String className(AvaticaType type, String own) {
    return type.rep == Rep.STRING
        ? String.class.getName()
        : type.rep == Rep.BYTE_STRING ? byte[].class.getName() : own;
  }

  private static AvaticaType type(int id, String name) {
    return switch (id) {
      case Types.BOOLEAN -> ColumnMetaData.scalar(id, name, Rep.BOOLEAN);
      case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.DATE, Types.TIME ->
          ColumnMetaData.scalar(id, name, Rep.INTEGER);
      case Types.BIGINT, Types.TIMESTAMP -> ColumnMetaData.scalar(id, name, Rep.LONG);
      case Types.REAL -> ColumnMetaData.scalar(id, name, Rep.FLOAT);
      case Types.FLOAT, Types.DOUBLE -> ColumnMetaData.scalar(id, name, Rep.DOUBLE);
      case Types.NUMERIC, Types.DECIMAL -> ColumnMetaData.scalar(id, name, Rep.NUMBER);
      case Types.CHAR -> ColumnMetaData.scalar(id, name, Rep.STRING);
      case Types.BINARY, Types.VARBINARY, Types.BLOB ->
          name.equals("UUID")
              ? ColumnMetaData.scalar(Types.VARCHAR, name, Rep.STRING)
              : ColumnMetaData.scalar(
                  id == Types.BLOB ? Types.VARBINARY : id, name, Rep.BYTE_STRING);
      case Types.ARRAY ->
          ColumnMetaData.array(
              element(name.substring(0, name.lastIndexOf(" ARRAY"))), name, Rep.ARRAY);
      default -> ColumnMetaData.scalar(Types.VARCHAR, name, Rep.STRING);
    };
  }

  /** The thin driver reads fewer types inside an array, and JSON's numbers only as NUMBER. */
  private static AvaticaType element(String name) {
    SqlCall cast = (SqlCall) SqlText.expression("CAST(NULL AS " + name + ")");
    int id = SqlText.type(cast.<TypeLiteral>operand(1).type()).jdbcType();
    AvaticaType type = type(id == Types.NUMERIC ? Types.DECIMAL : id, name);
    return switch (type.rep) {
      case INTEGER, LONG, FLOAT, DOUBLE -> type.setRep(Rep.NUMBER);
      case STRING -> ColumnMetaData.scalar(Types.VARCHAR, name, Rep.STRING);
      default -> type;
    };
  }
}
