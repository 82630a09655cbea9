package io.dgcc.driver;

import com.google.common.collect.Lists;
import io.dgcc.driver.error.Errors;
import io.dgcc.driver.result.JdbcResultSet;
import io.dgcc.driver.result.Outputs;
import io.dgcc.driver.statement.ParameterNames;
import io.dgcc.engine.program.Outcome;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.Rows;
import io.dgcc.session.Zone;
import io.dgcc.storage.error.DbException;
import java.sql.ResultSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads an answered call. */
abstract class CallAnswer implements CallResult {
  private final Zone zone;

  private CallAnswer(Zone zone) {
    this.zone = zone;
  }

  static CallAnswer of(Outcome outcome, Zone zone) {
    return new CallAnswer(zone) {
      @Override
      List<Parameter> parameters() {
        return outcome.parameters();
      }

      @Override
      @Nullable Object output(int place) {
        return outcome.output(place);
      }

      @Override
      List<Rows> results() {
        return outcome.results();
      }
    };
  }

  static CallAnswer of(
      List<Parameter> parameters, @Nullable Object[] outputs, List<Rows> results, Zone zone) {
    return new CallAnswer(zone) {
      @Override
      List<Parameter> parameters() {
        return parameters;
      }

      @Override
      @Nullable Object output(int place) {
        return outputs[place];
      }

      @Override
      List<Rows> results() {
        return results;
      }
    };
  }

  abstract List<Parameter> parameters();

  abstract @Nullable Object output(int place);

  abstract List<Rows> results();

  @Override
  public @Nullable Object getObject(int parameter) {
    return getObject(parameter, Object.class);
  }

  @Override
  public @Nullable Object getObject(String parameter) {
    int index = ParameterNames.indexOf(Lists.transform(parameters(), Parameter::name), parameter);
    if (index < 0) {
      throw new IllegalArgumentException("The procedure has no parameter \"" + parameter + "\"");
    }
    return getObject(index + 1);
  }

  @Override
  public <T> @Nullable T getObject(int parameter, Class<T> type) {
    List<Parameter> parameters = parameters();
    if (parameter < 1 || parameter > parameters.size() || !parameters.get(parameter - 1).out()) {
      throw new IllegalArgumentException(
          "Parameter "
              + parameter
              + " is not an OUT or INOUT parameter; the procedure's "
              + parameters.size()
              + " parameters count from 1");
    }
    try {
      return Outputs.as(output(parameter - 1), parameters.get(parameter - 1).type(), type, zone);
    } catch (DbException e) {
      throw new IllegalArgumentException(e.getMessage(), Errors.of(e));
    }
  }

  @Override
  public List<ResultSet> resultSets() {
    return results().stream().<ResultSet>map(rows -> JdbcResultSet.of(rows, zone)).toList();
  }
}
