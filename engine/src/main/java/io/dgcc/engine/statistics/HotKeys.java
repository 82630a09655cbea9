package io.dgcc.engine.statistics;

import com.google.common.base.Ascii;
import io.dgcc.engine.expr.CallNumber;
import io.dgcc.engine.key.Access;
import io.dgcc.engine.program.Chopping;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.KeyTemplate;
import io.dgcc.engine.program.KeyWalk;
import io.dgcc.storage.type.Literals;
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
    new Sample(weight).count(call, chopping);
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

  /** The walk of one call. It is not reused, since it keeps the call's tables alive. */
  private final class Sample extends KeyWalk {
    private final long weight;

    Sample(long weight) {
      this.weight = weight;
    }

    void count(Invocation call, Chopping chopping) {
      walk(call, chopping.keys());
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
        prefix.add(Literals.toSql(part.value().eval(frame()), part.value().type()));
      }
      String label = Ascii.truncate(prefix.toString(), LABEL_LENGTH, "...");
      writes.merge(new Key(access.label(), label), weight, Long::sum);
    }
  }
}
