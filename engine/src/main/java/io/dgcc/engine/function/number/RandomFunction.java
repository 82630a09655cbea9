package io.dgcc.engine.function.number;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.storage.type.DataType;
import java.security.Signature;
import java.util.Random;
import java.util.UUID;

/** The functions that draw from the call's random stream, which a replay repeats. */
public enum RandomFunction implements Builtin {
  RAND(0, 1, "RANDOM"),
  RANDOM_UUID(0, 1, "UUID", "GEN_RANDOM_UUID");

  private static final int TIME_ORDERED = 7;
  private static final int WHOLLY_RANDOM = 4;

  private final Signature signature;

  RandomFunction(int least, int most, String... aliases) {
    signature = new Signature(least, most, aliases);
  }

  @Override
  public Signature signature() {
    return signature;
  }

  @Override
  public Expr build(Application call) {
    if (this == RANDOM_UUID) {
      return call.random(DataType.UUID, RandomFunction::uuid);
    }
    return call.size() == 0
        ? call.random(DataType.DOUBLE, a -> (a.frame().nextRandom() >>> 11) * 0x1p-53)
        : call.strict(DataType.DOUBLE, a -> new Random(a.integer(0)).nextDouble());
  }

  private static UUID uuid(Operands a) {
    long version = a.has(0) ? a.integer(0) : WHOLLY_RANDOM;
    if (version != WHOLLY_RANDOM && version != TIME_ORDERED) {
      throw a.invalid(0, "4 or 7");
    }
    Frame frame = a.frame();
    long high = frame.nextRandom();
    if (version == TIME_ORDERED) {
      high = ((frame.nowMicros() / 1_000) << 16) | (frame.nowMicros() % 1_000 * 4_096 / 1_000);
    }
    return new UUID(
        (high & ~0xF000L) | (version << 12), (frame.nextRandom() >>> 2) | Long.MIN_VALUE);
  }
}
