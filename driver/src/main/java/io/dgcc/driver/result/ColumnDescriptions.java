package io.dgcc.driver.result;

import com.google.common.primitives.Ints;
import io.dgcc.driver.error.Errors;
import io.dgcc.driver.error.SelfWrapper;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.planner.system.InformationSchema;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.List;
import java.util.UUID;

/** Describes the columns of a result. */
public final class ColumnDescriptions implements ResultSetMetaData, SelfWrapper {
  private final List<ResultColumn> columns;

  public ColumnDescriptions(List<ResultColumn> columns) {
    this.columns = columns;
  }

  private ResultColumn at(int column) throws SQLException {
    Errors.checkIndex("column", column, columns.size());
    return columns.get(column - 1);
  }

  @Override
  public int getColumnCount() {
    return columns.size();
  }

  @Override
  public String getColumnLabel(int column) throws SQLException {
    return at(column).label();
  }

  @Override
  public String getColumnName(int column) throws SQLException {
    return at(column).name();
  }

  @Override
  public String getTableName(int column) throws SQLException {
    QualifiedName table = at(column).table();
    return table == null ? "" : table.name();
  }

  @Override
  public String getSchemaName(int column) throws SQLException {
    QualifiedName table = at(column).table();
    return table == null ? "" : table.schema();
  }

  @Override
  public String getCatalogName(int column) throws SQLException {
    return isWritable(column) ? InformationSchema.CATALOG_NAME : "";
  }

  @Override
  public int getColumnType(int column) throws SQLException {
    return at(column).type().jdbcType();
  }

  @Override
  public String getColumnTypeName(int column) throws SQLException {
    return at(column).type().typeName();
  }

  @Override
  public String getColumnClassName(int column) throws SQLException {
    return Outputs.classOf(at(column).type()).getName();
  }

  @Override
  public int getPrecision(int column) throws SQLException {
    return at(column).type().precision();
  }

  @Override
  public int getScale(int column) throws SQLException {
    return at(column).type().scale();
  }

  @Override
  public int getColumnDisplaySize(int column) throws SQLException {
    DataType type = at(column).type();
    return switch (type.kind()) {
      case NULL -> 4;
      case BOOLEAN -> 5;
      case TINYINT, SMALLINT, INTEGER, BIGINT -> type.decimalPrecision() + 1;
      case DECIMAL -> type.precision() + 2;
      case DECFLOAT -> type.precision() + 12;
      case REAL -> 15;
      case DOUBLE -> 24;
      case BINARY, VARBINARY, BLOB -> Ints.saturatedCast(2L * type.precision());
      case UUID -> 36;
      case INTERVAL -> 67;
      case ARRAY, ROW -> Integer.MAX_VALUE;
      default -> type.precision();
    };
  }

  @Override
  public int isNullable(int column) throws SQLException {
    return at(column).nullable() ? columnNullable : columnNoNulls;
  }

  @Override
  public boolean isAutoIncrement(int column) throws SQLException {
    return at(column).identity();
  }

  @Override
  public boolean isCaseSensitive(int column) throws SQLException {
    TypeKind kind = at(column).type().kind();
    return kind.isText() && kind != TypeKind.VARCHAR_IGNORECASE;
  }

  @Override
  public boolean isSigned(int column) throws SQLException {
    return at(column).type().kind().isNumeric();
  }

  @Override
  public boolean isSearchable(int column) throws SQLException {
    at(column);
    return true;
  }

  @Override
  public boolean isCurrency(int column) throws SQLException {
    at(column);
    return false;
  }

  @Override
  public boolean isReadOnly(int column) throws SQLException {
    return !isWritable(column);
  }

  @Override
  public boolean isWritable(int column) throws SQLException {
    return at(column).table() != null;
  }

  @Override
  public boolean isDefinitelyWritable(int column) throws SQLException {
    at(column);
    return false;
  }
}
