package io.dgcc.cluster.replica;

import static java.util.Objects.requireNonNull;

import io.dgcc.session.Folder;
import io.dgcc.storage.value.ValueReader;
import io.dgcc.storage.value.ValueWriter;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The replicated table of connections and their unacknowledged answers. Only the log changes it, so
 * it is the same on every node, and so is what expires: its clock is the sum of the leaders' ticks.
 *
 * <p>A connection's folder is <em>held</em> while a session on the leader has it, and then stays
 * whatever the clock says. The monitor of its {@link Copy} guards it.
 */
final class Receipts {
  /** The longest that a folder outlives its session. */
  static final long MOST_KEEP_MILLIS = 3_600_000;

  /** What one user's folders may come to, beside those that are held. Then the oldest go. */
  static final int MOST_LEFT_FOLDERS = 10_000;

  static final long MOST_LEFT_BYTES = 256 << 20;

  private static final int TICK = 1;
  private static final int OPEN = 2;
  private static final int ADD = 3;
  private static final int LEAVE = 4;
  private static final int CLOSE = 5;
  private static final long HELD = -1;

  /** Each user has ids of their own. */
  record Key(String user, UUID connection) {
    static Key of(Folder.Claim claim) {
      return new Key(claim.user(), claim.connection());
    }

    void write(ValueWriter out) {
      out.writeValue(user);
      out.writeValue(connection);
    }

    static Key read(ValueReader in) {
      return new Key(in.readText(), (UUID) requireNonNull(in.readValue()));
    }
  }

  /** A folder as it stood at some place in the log. */
  record Found(long handle, long generation, List<Folder.Sheet> sheets) {}

  private static final class Kept {
    final Key key;
    final long handle;
    final ArrayDeque<Folder.Sheet> sheets = new ArrayDeque<>(2);
    long generation = -1;
    long keepMillis;
    long leftMillis = HELD;

    Kept(Key key, long handle) {
      this.key = key;
      this.handle = handle;
    }
  }

  private final Map<Long, Kept> byHandle = new LinkedHashMap<>();
  private final Map<Key, Kept> byKey = new HashMap<>();
  private long lastHandle;
  private long nowMillis;

  static void writeTick(ValueWriter out, long millis) {
    out.writeByte(TICK);
    out.writeNumber(millis);
  }

  static void writeOpen(ValueWriter out, Folder.Claim claim) {
    out.writeByte(OPEN);
    Key.of(claim).write(out);
    out.writeNumber(claim.generation());
    out.writeNumber(Math.min(claim.keepMillis(), MOST_KEEP_MILLIS));
    out.writeByte(claim.mustExist() ? 1 : 0);
  }

  static void writeAdd(ValueWriter out, long handle, long acknowledged, Folder.Sheet sheet) {
    out.writeByte(ADD);
    out.writeNumber(handle);
    out.writeNumber(acknowledged);
    write(out, sheet);
  }

  static void writeLeave(ValueWriter out, long handle, boolean forGood) {
    out.writeByte(forGood ? CLOSE : LEAVE);
    out.writeNumber(handle);
  }

  private static void write(ValueWriter out, Folder.Sheet sheet) {
    out.writeNumber(sheet.last());
    out.writeValue(sheet.bytes());
  }

  private static Folder.Sheet readSheet(ValueReader in) {
    return new Folder.Sheet(in.readNumber(), (byte[]) requireNonNull(in.readValue()));
  }

  /** Applies the items of a frame. */
  void apply(ValueReader in, int length) {
    while (in.position() < length) {
      int item = in.readByte();
      switch (item) {
        case TICK -> tick(in.readNumber());
        case OPEN -> open(Key.read(in), in.readNumber(), in.readNumber(), in.readByte() != 0);
        case ADD -> add(byHandle.get(in.readNumber()), in.readNumber(), readSheet(in));
        case LEAVE -> leave(byHandle.get(in.readNumber()));
        case CLOSE -> remove(byHandle.get(in.readNumber()));
        default -> throw new IllegalArgumentException("an item of kind " + item);
      }
    }
  }

  private void open(Key key, long generation, long keepMillis, boolean mustExist) {
    Kept folder = byKey.get(key);
    if (folder == null && !mustExist) {
      folder = put(key, ++lastHandle);
    }
    if (folder != null && generation > folder.generation) {
      folder.generation = generation;
      folder.keepMillis = keepMillis;
      folder.leftMillis = HELD;
    }
  }

  private Kept put(Key key, long handle) {
    Kept folder = new Kept(key, handle);
    byKey.put(key, folder);
    byHandle.put(handle, folder);
    return folder;
  }

  private static void add(@Nullable Kept folder, long acknowledged, Folder.Sheet sheet) {
    if (folder != null) {
      folder.sheets.add(sheet);
      while (!folder.sheets.isEmpty() && folder.sheets.element().last() <= acknowledged) {
        folder.sheets.remove();
      }
    }
  }

  private void leave(@Nullable Kept folder) {
    if (folder != null && folder.leftMillis == HELD) {
      folder.leftMillis = nowMillis;
    }
  }

  /** Hears that an epoch has begun, which has none of the sessions. */
  void leaveAll() {
    byHandle.values().forEach(this::leave);
  }

  private void remove(@Nullable Kept folder) {
    if (folder != null) {
      byHandle.remove(folder.handle);
      byKey.remove(folder.key);
    }
  }

  private void tick(long millis) {
    nowMillis += millis;
    List<Kept> newestFirst =
        byHandle.values().stream()
            .filter(folder -> folder.leftMillis != HELD)
            .sorted(
                Comparator.<Kept>comparingLong(folder -> -folder.leftMillis)
                    .thenComparingLong(folder -> -folder.handle))
            .toList();
    Map<String, Integer> counts = new HashMap<>();
    Map<String, Long> sizes = new HashMap<>();
    for (Kept folder : newestFirst) {
      long bytes = folder.sheets.stream().mapToLong(sheet -> sheet.bytes().length).sum();
      if (nowMillis - folder.leftMillis > folder.keepMillis
          || counts.merge(folder.key.user, 1, Integer::sum) > MOST_LEFT_FOLDERS
          || sizes.merge(folder.key.user, bytes, Long::sum) > MOST_LEFT_BYTES) {
        remove(folder);
      }
    }
  }

  @Nullable Found find(Key key) {
    Kept folder = byKey.get(key);
    return folder == null
        ? null
        : new Found(folder.handle, folder.generation, List.copyOf(folder.sheets));
  }

  /** Writes the whole table, for a checkpoint's note. */
  void save(ValueWriter out) {
    out.writeNumber(nowMillis);
    out.writeNumber(lastHandle);
    out.writeNumber(byHandle.size());
    for (Kept folder : byHandle.values()) {
      folder.key.write(out);
      out.writeNumber(folder.handle);
      out.writeNumber(folder.generation);
      out.writeNumber(folder.keepMillis);
      out.writeNumber(folder.leftMillis);
      out.writeNumber(folder.sheets.size());
      folder.sheets.forEach(sheet -> write(out, sheet));
    }
  }

  void load(ValueReader in) {
    nowMillis = in.readNumber();
    lastHandle = in.readNumber();
    for (int folders = in.readInt(); folders > 0; folders--) {
      Kept folder = put(Key.read(in), in.readNumber());
      folder.generation = in.readNumber();
      folder.keepMillis = in.readNumber();
      folder.leftMillis = in.readNumber();
      for (int sheets = in.readInt(); sheets > 0; sheets--) {
        folder.sheets.add(readSheet(in));
      }
    }
  }
}
