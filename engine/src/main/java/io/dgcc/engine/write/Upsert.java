package io.dgcc.engine.write;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Operator;
import io.dgcc.storage.error.SqlState;

/**
 * One row of {@code MERGE .. KEY} or {@code REPLACE}: an update of the row that has the key, or
 * else an insert.
 */
public final class Upsert implements Write {
  /** The search of the update, whose row is already at its slot place. */
  public static final Operator FOUND_ROW =
      new Operator() {
        @Override
        public boolean run(Frame frame, Receiver receiver) {
          return receiver.accept(frame);
        }

        @Override
        public String describe() {
          return "";
        }
      };

  private final Lookup key;
  private final int slotPlace;
  private final Write update;
  private final Write insert;

  private final int weight;

  /** Makes a write in whose count an updated row has this weight. */
  public Upsert(Lookup key, int slotPlace, Write update, Write insert, int weight) {
    this.weight = weight;
    this.key = key;
    this.slotPlace = slotPlace;
    this.update = update;
    this.insert = insert;
  }

  @Override
  public long run(Frame frame) {
    int slot = key.first(frame, any -> true);
    if (slot < 0) {
      return insert.run(frame);
    }
    if (!key.isUnique() && key.first(frame, other -> other != slot) >= 0) {
      throw SqlState.DUPLICATE_KEY.error(
          "The KEY of a MERGE matches several rows of " + key.table().spec().name());
    }
    frame.slots[slotPlace] = slot;
    return weight * update.run(frame);
  }
}
