package io.dgcc.driver.statement;

import io.dgcc.driver.error.Errors;
import io.dgcc.driver.error.SelfWrapper;
import io.dgcc.driver.result.Outputs;
import io.dgcc.engine.program.Parameter;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.util.List;

/** Describes a statement's parameters. One whose type the text does not settle is a VARCHAR. */
final class ParameterDescriptions implements ParameterMetaData, SelfWrapper {
  private final List<Parameter> parameters;

  ParameterDescriptions(List<Parameter> parameters) {
    this.parameters = parameters;
  }

  private Parameter at(int index) throws SQLException {
    Errors.checkIndex("parameter", index, parameters.size());
    return parameters.get(index - 1);
  }

  private DataType type(int index) throws SQLException {
    DataType type = at(index).type();
    return type.kind() == TypeKind.NULL ? DataType.VARCHAR : type;
  }

  @Override
  public int getParameterCount() {
    return parameters.size();
  }

  @Override
  public int isNullable(int index) throws SQLException {
    at(index);
    return parameterNullableUnknown;
  }

  @Override
  public boolean isSigned(int index) throws SQLException {
    return type(index).kind().isNumeric();
  }

  @Override
  public int getPrecision(int index) throws SQLException {
    return type(index).precision();
  }

  @Override
  public int getScale(int index) throws SQLException {
    return type(index).scale();
  }

  @Override
  public int getParameterType(int index) throws SQLException {
    return type(index).jdbcType();
  }

  @Override
  public String getParameterTypeName(int index) throws SQLException {
    return type(index).typeName();
  }

  @Override
  public String getParameterClassName(int index) throws SQLException {
    return Outputs.classOf(type(index)).getName();
  }

  @Override
  public int getParameterMode(int index) throws SQLException {
    Parameter parameter = at(index);
    return !parameter.out()
        ? parameterModeIn
        : parameter.in() ? parameterModeInOut : parameterModeOut;
  }
}
