package io.dgcc.engine.statistics;

import com.google.common.base.Ascii;
import io.dgcc.engine.expr.CallContext;
import io.dgcc.engine.expr.CallNumber;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.key.Access;
import io.dgcc.engine.program.Binding;
import io.dgcc.engine.program.Chopping;
import io.dgcc.engine.program.Interruption;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.KeyTemplate;
import io.dgcc.engine.program.PieceTemplate;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.type.Literals;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Estimates the most written conflict keys from a sample of the calls, in bounded memory. */
final class HotKeys {
  private static final int TRACKED_KEYS = 512;
  private static final int LABEL_LENGTH = 80;

  private final Map<Key, Long> writes = new HashMap<>();

  private record Key(String resource, String prefix) {}

  synchronized void sample(Invocation call, Chopping chopping, int weight) {
    Frame frame = Frame.detached(CallContext.readClock(), ZoneOffset.UTC, 0);
    frame.values = new Object[call.program().valueCount()];
    System.arraycopy(call.inputs(), 0, frame.values, Frame.HIDDEN_VALUES, call.inputs().length);
    try {
      chopping.cut().steps().bind(new Sampler(frame, weight));
    } catch (DbException | Interruption unpredictable) {
      // The keys before the failure are sample enough.
    }
    if (writes.size() > 2 * TRACKED_KEYS) {
      writes.keySet().retainAll(new HashSet<>(hottestKeys(TRACKED_KEYS)));
    }
  }

  private List<Key> hottestKeys(int count) {
    return writes.entrySet().stream()
        .sorted(Map.Entry.<Key, Long>comparingByValue().reversed())
        .limit(count)
        .map(Map.Entry::getKey)
        .toList();
  }

  synchronized List<Statistics.HotKey> hottest(int count) {
    return hottestKeys(count).stream()
        .map(key -> new Statistics.HotKey(key.resource, key.prefix, writes.getOrDefault(key, 0L)))
        .toList();
  }

  private final class Sampler implements Binding {
    private final Frame frame;
    private final int weight;
    private int rounds;

    Sampler(Frame frame, int weight) {
      this.frame = frame;
      this.weight = weight;
    }

    @Override
    public Frame frame() {
      return frame;
    }

    @Override
    public void computed(int place) {}

    @Override
    public int piece(PieceTemplate template) {
      return template.keys().bind(this);
    }

    @Override
    public void key(KeyTemplate template) {
      Access access = template.access();
      if (access.writes() == 0) {
        return;
      }
      StringJoiner prefix = new StringJoiner(", ").setEmptyValue("*");
      for (Access.Part part : access.prefix()) {
        if (part.value() instanceof CallNumber) {
          return;
        }
        prefix.add(Literals.toSql(part.value().eval(frame), part.value().type()));
      }
      String label = Ascii.truncate(prefix.toString(), LABEL_LENGTH, "...");
      writes.merge(new Key(access.label(), label), (long) weight, Long::sum);
    }

    @Override
    public void round() {
      if (++rounds > Limits.UNROLLED_ROUNDS) {
        throw new Interruption();
      }
    }
  }
}
