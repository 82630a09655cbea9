package io.dgcc.engine.function;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSet;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.engine.function.apply.HostDependent;

/**
 * The functions that dgcc's own code and the Java language define. Only a call that uses no other
 * is logged as a command, so a function that is left out is merely dearer to log.
 */
final class PortableFunctions {
  private static final ImmutableSet<String> NAMES =
      ImmutableSet.copyOf(
          Splitter.on(CharMatcher.anyOf(" \n"))
              .omitEmptyStrings()
              .split(
                  """
                  COALESCE NULLIF NVL2 CASEWHEN DECODE GREATEST LEAST
                  CHAR_LENGTH OCTET_LENGTH BIT_LENGTH CONCAT CONCAT_WS SUBSTRING LEFT RIGHT LOCATE INSTR TRIM LTRIM RTRIM
                  LPAD RPAD REPEAT SPACE REPLACE TRANSLATE INSERT OVERLAY REVERSE ASCII CHAR RAWTOHEX
                  ABS SIGN MOD CEIL FLOOR ROUND TRUNC
                  PI SQRT POWER EXP LN LOG LOG10 SIN COS TAN COT SINH COSH TANH ASIN ACOS ATAN ATAN2 DEGREES RADIANS
                  BITAND BITOR BITXOR BITNAND BITNOR BITXNOR BITANDNOT BITNOT BITGET BITCOUNT
                  LSHIFT RSHIFT ULSHIFT URSHIFT ROTATELEFT ROTATERIGHT
                  CARDINALITY ARRAY_MAX_CARDINALITY ARRAY_GET ARRAY_CONTAINS ARRAY_CAT ARRAY_SLICE TRIM_ARRAY
                  POSITION_ARRAY SORT_ARRAY JSON_OBJECT JSON_ARRAY
                  STRINGENCODE STRINGDECODE XMLATTR XMLNODE XMLCOMMENT XMLCDATA XMLSTARTDOC XMLTEXT
                  GCD LCM TRUNCATE_VALUE ZERO ARRAY_TO_STRING
                  RAND RANDOM_UUID CURRENT_DATE CURRENT_TIME LOCALTIME LOCALTIMESTAMP CURRENT_TIMESTAMP
                  EXTRACT YEAR DAYNAME MONTHNAME DATEADD DATEDIFF DATE_TRUNC LAST_DAY ADD_MONTHS DATE_ADD DATE_SUB
                  """));

  private PortableFunctions() {}

  /** The node for a call, which tells of its dependence on the JVM unless it is on the list. */
  static Expr build(Builtin function, Application call) {
    Expr node = function.build(call);
    return NAMES.contains(function.name()) ? node : new HostDependent(node);
  }
}
