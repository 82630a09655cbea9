package io.dgcc.server.format;

import com.google.common.base.Strings;
import io.dgcc.engine.call.Haste;
import io.dgcc.server.message.Fields;
import io.dgcc.server.message.PgState;
import io.dgcc.server.message.Replies;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/**
 * A binary NUMERIC: the count of its digits, which are of base 10,000, the weight of the first, the
 * sign, the scale, and the digits.
 */
final class Numerics {
  private static final int DECIMALS = 4;
  private static final int BASE = 10_000;
  private static final int NEGATIVE = 0x4000;
  private static final int SPECIAL = 0xC000;
  private static final int MOST_SCALE = 0x3FFF;
  private static final int QUICK_DIGITS = 1_000;

  private Numerics() {}

  static BigDecimal read(Fields in) {
    int count = in.count();
    int weight = in.int16();
    int sign = in.count();
    int scale = in.count();
    if ((sign & SPECIAL) == SPECIAL) {
      throw DbException.unsupported("A NUMERIC that is NaN or infinite");
    } else if ((sign & ~NEGATIVE) != 0 || scale > MOST_SCALE) {
      throw PgState.BAD_BINARY_VALUE.error("A binary NUMERIC has a wrong sign or scale");
    } else if (count + Math.abs(weight) + scale > QUICK_DIGITS) {
      Haste.check();
    }
    StringBuilder digits = new StringBuilder(sign == 0 ? "0" : "-0");
    for (int i = 0; i < count; i++) {
      int digit = in.count();
      if (digit >= BASE) {
        throw PgState.BAD_BINARY_VALUE.error("A binary NUMERIC has a digit past 9999");
      }
      digits.append(Integer.toString(BASE + digit), 1, DECIMALS + 1);
    }
    return new BigDecimal(new BigInteger(digits.toString()), (count - weight - 1) * DECIMALS)
        .setScale(scale, RoundingMode.DOWN);
  }

  static void write(BigDecimal number, Replies out) {
    int scale = Math.max(0, number.scale());
    int fraction = (scale + DECIMALS - 1) / DECIMALS;
    String digits =
        number.signum() == 0
            ? ""
            : number.abs().setScale(fraction * DECIMALS).unscaledValue().toString();
    int count = (digits.length() + DECIMALS - 1) / DECIMALS;
    int weight = count == 0 ? 0 : count - fraction - 1;
    if (scale > MOST_SCALE || weight > Short.MAX_VALUE) {
      throw SqlState.NUMBER_OUT_OF_RANGE.error(
          "A number has too many digits for the binary format; ask for text");
    }
    digits = Strings.padStart(digits, count * DECIMALS, '0');
    while (count > 0 && digit(digits, count - 1) == 0) {
      count--;
    }
    out.int16(count).int16(weight).int16(number.signum() < 0 ? NEGATIVE : 0).int16(scale);
    for (int i = 0; i < count; i++) {
      out.int16(digit(digits, i));
    }
  }

  private static int digit(String digits, int place) {
    return Integer.parseInt(digits, place * DECIMALS, (place + 1) * DECIMALS, 10);
  }
}
