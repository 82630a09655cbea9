package io.dgcc.storage.version;

import io.dgcc.storage.row.RowStore;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The images and relics that outlived the log for the snapshots of one stamp: those for which this
 * is the newest open stamp that sees them. A row has at most one image here. The sweeper adds, and
 * any thread may look.
 */
final class Kept {
  private static final int LEAST_ENTRIES = 32;
  private static final int CHUNK_WORDS = ImageLog.CHUNK_WORDS;

  final long stamp;

  /** Relics that are equal are of use only once. */
  final Set<Relic> relics = new LinkedHashSet<>();

  long relicBytes;

  /** Open addressing: a row's id, then the place of its record, as chunk and offset. */
  private volatile long[] entries = new long[2 * LEAST_ENTRIES];

  private volatile long[][] chunks = new long[0][];
  private int count;
  private int chunkCount;
  private int used = CHUNK_WORDS;

  Kept(long stamp) {
    this.stamp = stamp;
  }

  @Nullable Image find(RowStore rows, int slot) {
    long[] known = entries;
    long id = rows.rowId(slot);
    for (int i = home(id, known); ; i = (i + 2) & (known.length - 1)) {
      long found = (long) Heads.WORD.getAcquire(known, i);
      if (found == id) {
        long place = known[i + 1];
        return new Image(
            rows, chunks[(int) (place / CHUNK_WORDS)], ImageLog.placeOf(place) + ImageLog.IMAGE);
      } else if (found == 0) {
        return null;
      }
    }
  }

  private static int home(long id, long[] entries) {
    return (int) ((id * 0x9E3779B97F4A7C15L) >>> Integer.SIZE) & (entries.length - 2);
  }

  /** Copies a record of the log, if the row was as it shows at this stamp. */
  void offer(long[] source, int at) {
    if (source[at + ImageLog.IMAGE] >= stamp) {
      return;
    }
    int length = (int) source[at + ImageLog.LENGTH];
    if (used + length > CHUNK_WORDS) {
      long[][] grown =
          chunkCount < chunks.length ? chunks : Arrays.copyOf(chunks, 2 * chunkCount + 1);
      grown[chunkCount++] = new long[CHUNK_WORDS];
      chunks = grown;
      used = 0;
    }
    System.arraycopy(source, at, chunks[chunkCount - 1], used, length);
    if (++count * 3 > entries.length) {
      grow();
    }
    put(entries, source[at + ImageLog.ROW_ID], (long) (chunkCount - 1) * CHUNK_WORDS + used);
    used += length;
  }

  private static void put(long[] into, long id, long place) {
    int i = home(id, into);
    for (; into[i] != 0; i = (i + 2) & (into.length - 1)) {
      assert into[i] != id : "A row has two versions at one stamp";
    }
    into[i + 1] = place;
    Heads.WORD.setRelease(into, i, id);
  }

  private void grow() {
    long[] old = entries;
    long[] grown = new long[2 * old.length];
    for (int i = 0; i < old.length; i += 2) {
      if (old[i] != 0) {
        put(grown, old[i], old[i + 1]);
      }
    }
    entries = grown;
  }

  /** Offers every image to an older stamp, since the snapshots of this one have ended. */
  void passImagesTo(Kept older) {
    for (int chunk = 0; chunk < chunkCount; chunk++) {
      long[] words = chunks[chunk];
      for (int at = 0; at < words.length && words[at] != 0; at += (int) words[at]) {
        older.offer(words, at);
      }
    }
  }

  long sizeBytes() {
    return relicBytes + (entries.length + (long) chunkCount * CHUNK_WORDS) * Long.BYTES;
  }
}
