package io.dgcc.driver.statement;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.dgcc.driver.backend.Backend;
import io.dgcc.driver.error.Errors;
import io.dgcc.driver.result.JdbcResultSet;
import io.dgcc.driver.result.Outputs;
import io.dgcc.driver.value.Inputs;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A prepared statement whose parameters have names and may give values back. */
public final class JdbcCallableStatement extends JdbcPreparedStatement
    implements OutputGetters, NamedSetters {
  /** The types that the user registered, by place from 1. */
  private final Map<Integer, DataType> registered = new HashMap<>();

  /** The places that were set or registered by name, and those names. */
  private final Map<Integer, String> named = new HashMap<>();

  private List<String> namesWhenSet = List.of();

  private boolean wasNull;

  public JdbcCallableStatement(
      Connection connection, Backend backend, CursorOptions options, String sql) {
    super(connection, backend, options, sql, null);
    runner.keepOutputs();
  }

  @Override
  public int indexOf(String name) throws SQLException {
    if (ParameterNames.indexOf(names(), name) < 0) {
      runner.refresh();
    }
    catalogChanged();
    namesWhenSet = names();
    int index = indexIn(namesWhenSet, name);
    named.put(index, name);
    return index;
  }

  /** The names are those of the routine that ran, which may have been replaced since. */
  @Override
  public int indexOfOutput(String name) throws SQLException {
    if (!runner.hasOutputs()) {
      return indexIn(names(), name);
    }
    checkOpen();
    List<String> names = new ArrayList<>();
    for (int marker = 0; marker < runner.markerCount(); marker++) {
      Parameter ran = runner.ranAs(marker);
      names.add(ran == null ? "" : ran.name());
    }
    return indexIn(names, name);
  }

  /** What was given by name goes to wherever the routine now has that name. */
  @Override
  void catalogChanged() throws SQLException {
    if (named.isEmpty()) {
      return;
    }
    List<String> names = names();
    if (names.equals(namesWhenSet)) {
      return;
    }
    namesWhenSet = names;
    Map<Integer, Integer> moves =
        Map.copyOf(Maps.transformValues(named, name -> ParameterNames.indexOf(names, name) + 1));
    move(moves);
    move(registered, moves);
    move(named, moves);
  }

  private static <T> void move(Map<Integer, T> byPlace, Map<Integer, Integer> moves) {
    Map<Integer, T> old = Map.copyOf(byPlace);
    byPlace.keySet().removeAll(moves.keySet());
    moves.forEach(
        (from, to) -> {
          T value = old.get(from);
          if (to > 0 && value != null) {
            byPlace.put(to, value);
          }
        });
  }

  private List<String> names() throws SQLException {
    return Lists.transform(parameters(), Parameter::name);
  }

  private static int indexIn(List<String> names, String name) throws SQLException {
    int index = ParameterNames.indexOf(names, name);
    if (index < 0) {
      throw Errors.of(
          SqlState.INVALID_VALUE,
          "There is no parameter \"" + name + "\"; the statement has " + names);
    }
    return index + 1;
  }

  private void checkIsOutput(int index) throws SQLException {
    checkIndex(index);
    if (!parameters().get(index - 1).out()) {
      throw notAnOutput(index);
    }
  }

  private static SQLException notAnOutput(int index) {
    return Errors.of(
        SqlState.INVALID_VALUE, "Parameter " + index + " is not an OUT or INOUT parameter");
  }

  @Override
  public ResultSet output(int index) throws SQLException {
    if (!runner.hasOutputs()) {
      checkIsOutput(index);
      throw Errors.of(
          SqlState.NO_DATA, "Parameter " + index + " has no value until the statement has run");
    }
    checkIndex(index);
    Parameter ran = runner.ranAs(index - 1);
    if (ran == null || !ran.out()) {
      throw notAnOutput(index);
    }
    DataType type = ran.type();
    Object value = runner.output(index - 1);
    wasNull = value == null;
    ResultSet row =
        JdbcResultSet.of(
            new Rows(
                ImmutableList.of(ResultColumn.of("", type)),
                List.<@Nullable Object[]>of(new @Nullable Object[] {value})),
            backend.zone());
    row.next();
    return row;
  }

  @Override
  public @Nullable Object getObject(int index) throws SQLException {
    ResultSet row = output(index);
    DataType type = registered.get(index);
    return type == null || type.jdbcType() == row.getMetaData().getColumnType(1)
        ? row.getObject(1)
        : row.getObject(1, Outputs.classOf(type));
  }

  @Override
  public boolean wasNull() throws SQLException {
    checkOpen();
    return wasNull;
  }

  @Override
  public void registerOutParameter(int index, int type) throws SQLException {
    checkIsOutput(index);
    DataType wanted = Inputs.typeOf(type);
    if (wanted == null) {
      registered.remove(index);
    } else {
      registered.put(index, wanted);
    }
  }

  @Override
  public void registerOutParameter(int index, int type, int scale) throws SQLException {
    registerOutParameter(index, type);
  }

  @Override
  public void registerOutParameter(int index, int type, String typeName) throws SQLException {
    registerOutParameter(index, type);
  }

  @Override
  public void registerOutParameter(int index, SQLType type) throws SQLException {
    registerOutParameter(index, code(type));
  }

  @Override
  public void registerOutParameter(int index, SQLType type, int scale) throws SQLException {
    registerOutParameter(index, type);
  }

  @Override
  public void registerOutParameter(int index, SQLType type, String typeName) throws SQLException {
    registerOutParameter(index, type);
  }
}
