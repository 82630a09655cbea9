package io.dgcc.driver.metadata;

import io.dgcc.parser.ParseLimits;
import io.dgcc.storage.error.Limits;
import java.sql.DatabaseMetaData;

/** The limits. Zero means that there is none of that kind. */
interface Maximums extends DatabaseMetaData {
  @Override
  default int getMaxBinaryLiteralLength() {
    return 0;
  }

  @Override
  default int getMaxCharLiteralLength() {
    return Limits.VALUE_LENGTH;
  }

  @Override
  default int getMaxColumnNameLength() {
    return Limits.NAME_LENGTH;
  }

  @Override
  default int getMaxColumnsInGroupBy() {
    return 0;
  }

  @Override
  default int getMaxColumnsInIndex() {
    return Limits.INDEX_COLUMNS;
  }

  @Override
  default int getMaxColumnsInOrderBy() {
    return 0;
  }

  @Override
  default int getMaxColumnsInSelect() {
    return 0;
  }

  @Override
  default int getMaxColumnsInTable() {
    return Limits.TABLE_COLUMNS;
  }

  @Override
  default int getMaxConnections() {
    return 0;
  }

  @Override
  default int getMaxCursorNameLength() {
    return 0;
  }

  @Override
  default int getMaxIndexLength() {
    return Limits.INDEX_KEY_BYTES;
  }

  @Override
  default int getMaxSchemaNameLength() {
    return Limits.NAME_LENGTH;
  }

  @Override
  default int getMaxProcedureNameLength() {
    return Limits.NAME_LENGTH;
  }

  @Override
  default int getMaxCatalogNameLength() {
    return Limits.NAME_LENGTH;
  }

  @Override
  default int getMaxRowSize() {
    return 0;
  }

  @Override
  default int getMaxStatementLength() {
    return ParseLimits.STATEMENT_LENGTH;
  }

  @Override
  default int getMaxStatements() {
    return 0;
  }

  @Override
  default int getMaxTableNameLength() {
    return Limits.NAME_LENGTH;
  }

  @Override
  default int getMaxTablesInSelect() {
    return 0;
  }

  @Override
  default int getMaxUserNameLength() {
    return 0;
  }

  @Override
  default long getMaxLogicalLobSize() {
    return Limits.VALUE_LENGTH;
  }

  @Override
  default boolean doesMaxRowSizeIncludeBlobs() {
    return false;
  }
}
