package io.dgcc.driver;

import java.sql.ResultSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a call. Its methods throw no checked exception, so that they suit a future's
 * callbacks: a wrong parameter or class is an {@link IllegalArgumentException}.
 */
public interface CallResult {
  /** The value of an OUT or INOUT parameter. Parameters count from 1, as in the signature. */
  @Nullable Object getObject(int parameter);

  /** The value of the OUT or INOUT parameter of this name, in any letter case. */
  @Nullable Object getObject(String parameter);

  /** The value of an OUT or INOUT parameter, converted as a result set converts it. */
  <T> @Nullable T getObject(int parameter, Class<T> type);

  /** The result sets that the procedure returned, each before its first row. */
  List<ResultSet> resultSets();
}
