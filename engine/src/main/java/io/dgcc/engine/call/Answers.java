package io.dgcc.engine.call;

import io.dgcc.engine.program.Outcome;
import io.dgcc.engine.program.Program;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.value.ValueReader;
import io.dgcc.storage.value.ValueWriter;
import org.jspecify.annotations.Nullable;

/**
 * The answers of one commit that go to {@link Recipient}s: the way back of a {@link Parcel}. The
 * thread that has the calls in its cache writes the output values as bytes, and the courier's reads
 * them. A failure, a result set or a large value travels as an object.
 */
final class Answers implements Courier.Delivery {
  private final Object[] recipients;

  /** For each answer a failure, an outcome, or the program whose outputs are in the bytes. */
  private final Object[] heads;

  private final int[] starts;
  private final ValueWriter outputs;
  private int size;

  Answers(int capacity) {
    recipients = new Object[capacity];
    heads = new Object[capacity];
    starts = new int[capacity];
    outputs = new ValueWriter(8 * capacity);
  }

  void add(Call call, Recipient recipient) {
    starts[size] = outputs.length();
    heads[size] = pack(call);
    recipients[size++] = recipient;
  }

  private Object pack(Call call) {
    DbException failure = call.failure();
    if (failure != null) {
      return failure;
    }
    @Nullable Object[] values = call.outputs();
    if (call.hasCursors() || !Parcel.suits(values)) {
      return call.outcome();
    }
    outputs.writeNumber(values.length);
    for (Object value : values) {
      outputs.writeValue(value);
    }
    return call.program();
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public void deliver(int place) {
    Recipient recipient = (Recipient) recipients[place];
    if (heads[place] instanceof Program program) {
      ValueReader reader = new ValueReader(outputs.bytes(), starts[place]);
      @Nullable Object[] values = new Object[reader.readInt()];
      for (int i = 0; i < values.length; i++) {
        values[i] = reader.readValue();
      }
      recipient.succeeded(new Outcome(program, values, null));
    } else if (heads[place] instanceof Outcome outcome) {
      recipient.succeeded(outcome);
    } else {
      recipient.failed((DbException) heads[place]);
    }
  }
}
