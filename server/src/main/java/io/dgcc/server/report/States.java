package io.dgcc.server.report;

import io.dgcc.engine.transaction.Conflict;
import io.dgcc.server.message.PgState;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * PostgreSQL's SQLSTATE for each of dgcc's, which are H2's. One that a procedure has made up stays.
 */
public final class States {
  private static final Map<String, String> BY_CODE =
      Arrays.stream(SqlState.values())
          .collect(
              Collectors.toUnmodifiableMap(
                  SqlState::code, States::translate, (first, same) -> first));

  private States() {}

  public static String of(DbException failure) {
    // Where readers are in the way, PostgreSQL would not have waited, but failed to serialize.
    return Conflict.isDeadlockOverRow(failure)
        ? PgState.DEADLOCK.code()
        : BY_CODE.getOrDefault(failure.sqlState(), failure.sqlState());
  }

  private static String translate(SqlState state) {
    return switch (state) {
      case CANNOT_TRUNCATE, FOR_UPDATE_NOT_ALLOWED -> "0A000";
      case SUBQUERY_HAS_MANY_ROWS -> "21000";
      case NUMBER_OUT_OF_RANGE_FOR_COLUMN -> "22003";
      case INVALID_DATETIME_FORMAT, INVALID_TO_DATE -> "22007";
      case SEQUENCE_EXHAUSTED -> "2200H";
      case INVALID_VALUE,
          INVALID_SEQUENCE_OPTIONS,
          INVALID_PRECISION,
          INVALID_SCALE,
          ZERO_STEP,
          ODD_HEX_DIGITS,
          UNKNOWN_CIPHER,
          UNKNOWN_MODE,
          UNKNOWN_COMPRESSION,
          INVALID_STRING_FORMAT ->
          "22023";
      case CONVERSION_FAILED, NOT_AN_ENUM_LABEL -> "22P02";
      case NO_DEFAULT, COLUMN_HAS_NULLS -> "23502";
      case PARENT_ROW_MISSING -> "23503";
      case CHECK_VIOLATED -> "23514";
      case HAS_DEPENDENTS,
          COLUMN_IS_REFERENCED,
          INDEX_BELONGS_TO_CONSTRAINT,
          CONSTRAINT_IS_REFERENCED,
          CANNOT_DROP_SCHEMA ->
          "2BP01";
      case SCHEMA_NOT_FOUND -> "3F000";
      case SYNTAX_ERROR, COLUMN_COUNT_MISMATCH, TIES_WITHOUT_ORDER -> "42601";
      case EMPTY_ENUM_LABEL -> "42602";
      case DUPLICATE_COLUMN -> "42701";
      case AMBIGUOUS_COLUMN -> "42702";
      case COLUMN_NOT_FOUND -> "42703";
      case INDEX_NOT_FOUND,
          USER_NOT_FOUND,
          ROLE_NOT_FOUND,
          TRIGGER_NOT_FOUND,
          CONSTRAINT_NOT_FOUND,
          DOMAIN_NOT_FOUND,
          WINDOW_NOT_FOUND,
          UNKNOWN_SETTING,
          UNKNOWN_TYPE ->
          "42704";
      case DUPLICATE_ENUM_LABEL,
          USER_EXISTS,
          ROLE_EXISTS,
          TRIGGER_EXISTS,
          CONSTRAINT_EXISTS,
          DOMAIN_EXISTS ->
          "42710";
      case NOT_GROUPED, MISPLACED_AGGREGATE -> "42803";
      case WRONG_OPERAND_TYPE, KEY_TYPES_NOT_COMPARABLE -> "42804";
      case ROUTINE_NOT_FOUND,
          ALIAS_NOT_FOUND,
          WRONG_PARAMETER_COUNT,
          WRONG_AGGREGATE_TYPE,
          TYPES_NOT_COMPARABLE ->
          "42883";
      case GENERATED_COLUMN_ASSIGNED -> "428C9";
      case TABLE_NOT_FOUND, SEQUENCE_NOT_FOUND, VIEW_NOT_FOUND, VIEW_INVALID -> "42P01";
      case PARAMETER_NOT_SET -> "42P02";
      case SCHEMA_EXISTS -> "42P06";
      case TABLE_EXISTS, INDEX_EXISTS, SEQUENCE_EXISTS, VIEW_EXISTS -> "42P07";
      case ORDER_BY_NOT_SELECTED, GROUP_BY_POSITION, EXPRESSIONS_DIFFER -> "42P10";
      case SCHEMA_MISMATCH -> "42P15";
      case SECOND_PRIMARY_KEY,
          COLUMN_MUST_NOT_BE_NULLABLE,
          LAST_COLUMN,
          GENERATED_COLUMN_IN_ACTION ->
          "42P16";
      case LOCK_TIMEOUT -> "55P03";
      case DATABASE_CLOSED -> "57P01";
      case IO_FAILED -> "58030";
      case INTERNAL_ERROR -> "XX000";
      case FILE_DAMAGED -> "XX001";
      default -> state.code().matches("(90|HY|42S).*") ? PgState.WRONG_STATE.code() : state.code();
    };
  }
}
