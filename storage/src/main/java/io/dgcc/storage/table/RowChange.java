package io.dgcc.storage.table;

import io.dgcc.storage.schema.QualifiedName;
import org.jspecify.annotations.Nullable;

/** A change to one row, in terms that do not depend on memory layout. Hidden columns count. */
@SuppressWarnings("ArrayRecordComponent") // Changes are never compared.
public sealed interface RowChange {
  QualifiedName table();

  record Insert(QualifiedName table, @Nullable Object[] row) implements RowChange {}

  record Update(QualifiedName table, @Nullable Object[] key, int column, @Nullable Object value)
      implements RowChange {}

  record Delete(QualifiedName table, @Nullable Object[] key) implements RowChange {}
}
