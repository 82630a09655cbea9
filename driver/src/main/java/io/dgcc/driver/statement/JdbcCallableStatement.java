package io.dgcc.driver.statement;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.dgcc.driver.database.Client;
import io.dgcc.driver.error.Errors;
import io.dgcc.driver.result.JdbcResultSet;
import io.dgcc.driver.result.Outputs;
import io.dgcc.driver.value.Inputs;
import io.dgcc.engine.program.Outcome;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.engine.schedule.Call;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A prepared statement whose parameters have names and may give values back. */
public final class JdbcCallableStatement extends JdbcPreparedStatement
    implements OutputGetters, NamedSetters {
  /** The types that the user registered, by place from 1. */
  private final Map<Integer, DataType> registered = new HashMap<>();

  private @Nullable Outcome outcome;
  private boolean wasNull;

  public JdbcCallableStatement(
      Connection connection, Client client, CursorOptions options, String sql) {
    super(connection, client, options, sql, null);
  }

  @Override
  void ran(@Nullable Call last) {
    outcome = last == null ? null : last.outcome();
  }

  @Override
  public int indexOf(String name) throws SQLException {
    List<String> names = Lists.transform(parameters(), Parameter::name);
    int index =
        names.contains(name)
            ? names.indexOf(name)
            : Iterables.indexOf(names, each -> each.equalsIgnoreCase(name));
    if (index < 0) {
      throw Errors.of(
          SqlState.INVALID_VALUE,
          "There is no parameter \"" + name + "\"; the statement has " + names);
    }
    return index + 1;
  }

  private Parameter outParameter(int index) throws SQLException {
    checkIndex(index);
    Parameter parameter = parameters().get(index - 1);
    if (!parameter.out()) {
      throw notAnOutput(index);
    }
    return parameter;
  }

  private static SQLException notAnOutput(int index) {
    return Errors.of(
        SqlState.INVALID_VALUE, "Parameter " + index + " is not an OUT or INOUT parameter");
  }

  @Override
  public ResultSet output(int index) throws SQLException {
    if (outcome == null) {
      outParameter(index);
      throw Errors.of(
          SqlState.NO_DATA, "Parameter " + index + " has no value until the statement has run");
    }
    checkIndex(index);
    // The routine may have been replaced since it ran.
    int place = first().placeOf(outcome, index - 1);
    if (place >= outcome.parameters().size() || !outcome.parameters().get(place).out()) {
      throw notAnOutput(index);
    }
    DataType type = outcome.parameters().get(place).type();
    Object value = outcome.output(place);
    wasNull = value == null;
    ResultSet row =
        JdbcResultSet.of(
            new Rows(
                ImmutableList.of(ResultColumn.of("", type)),
                List.<@Nullable Object[]>of(new @Nullable Object[] {value})),
            client.zone());
    row.next();
    return row;
  }

  @Override
  public @Nullable Object getObject(int index) throws SQLException {
    DataType type = registered.get(index);
    return type == null ? output(index).getObject(1) : getObject(index, Outputs.classOf(type));
  }

  @Override
  public boolean wasNull() throws SQLException {
    checkOpen();
    return wasNull;
  }

  @Override
  public void registerOutParameter(int index, int type) throws SQLException {
    DataType declared = outParameter(index).type();
    DataType wanted = Inputs.typeOf(type);
    if (wanted == null || wanted.jdbcType() == declared.jdbcType()) {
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
