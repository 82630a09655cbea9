package io.dgcc.storage.index;

import io.dgcc.storage.value.KeyBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Walks a range of an index together with its {@link Graveyard}, in key order, and the live entry
 * first among equal keys.
 *
 * <p>Each stretch of the graveyard is read after the same stretch of the index. Since writers go in
 * the other order, an entry that is on its way out is met in one of them at least.
 */
public final class AllEntries {
  private final Cursor live;
  private final @Nullable Graveyard graveyard;
  private final KeyBuffer boundary = new KeyBuffer();
  private @Nullable Cursor buried;
  private Cursor source;
  private int keyStart;
  private int keyEnd;
  private @Nullable KeyBuffer taken;

  /** Takes over a cursor that has not started. With no graveyard it walks the index alone. */
  public AllEntries(Cursor live, @Nullable Graveyard graveyard) {
    this.live = live.keyed();
    this.graveyard = graveyard;
    this.source = live;
  }

  /** Starts again, on a range that is put in the cursor's buffers before the next stretch. */
  public void restart() {
    live.restart();
    buried = null;
    taken = null;
  }

  /** Goes on to the next leaf of the index, or returns false at the end. */
  public boolean nextStretch() {
    KeyBuffer moving = live.backwards ? live.high : live.low;
    boundary.set(moving.bytes(), 0, moving.length());
    if (!live.refill()) {
      return false;
    }
    if (graveyard != null && !graveyard.isEmpty()) {
      KeyBuffer far = live.hasEnded() ? (live.backwards ? live.low : live.high) : moving;
      buried =
          live.backwards
              ? graveyard.range(far.copy(), boundary.copy(), true).keyed()
              : graveyard.range(boundary.copy(), far.copy(), false).keyed();
    }
    return true;
  }

  /** The slot of the next entry of the stretch, or -1. */
  public int next() {
    while (true) {
      Cursor dead = buried;
      while (dead != null && dead.isDrained()) {
        dead = dead.refill() ? dead : null;
        buried = dead;
      }
      if (dead == null && live.isDrained()) {
        return -1;
      }
      source = dead != null && (live.isDrained() || comesFirst(dead)) ? dead : live;
      keyStart = source.nextKeyStart();
      keyEnd = source.nextKeyEnd() - (isBuried() ? Graveyard.SUFFIX_BYTES : 0);
      int slot = source.next();
      if (!isBuried() || taken == null || !hasKey(taken)) {
        return slot;
      }
    }
  }

  /**
   * Copies up to so many of the slots that come next in the stretch, if none of those is buried.
   * Returns how many. They stay next until they are {@link #skip}ped.
   */
  public int peek(int[] target, int at, int most) {
    return buried == null ? live.peek(target, at, most) : 0;
  }

  public void skip(int peeked) {
    live.skip(peeked);
  }

  private boolean comesFirst(Cursor dead) {
    int order =
        Arrays.compareUnsigned(
            dead.keys(),
            dead.nextKeyStart(),
            dead.nextKeyEnd() - Graveyard.SUFFIX_BYTES,
            live.keys(),
            live.nextKeyStart(),
            live.nextKeyEnd());
    return live.backwards ? order > 0 : order < 0;
  }

  /** Whether the entry comes from the graveyard. */
  @SuppressWarnings("ReferenceEquality") // One of two cursors.
  public boolean isBuried() {
    return source != live;
  }

  public boolean hasKey(KeyBuffer key) {
    return Arrays.equals(source.keys(), keyStart, keyEnd, key.bytes(), 0, key.length());
  }

  /** Notes that the entry was the right one for its key, so that the others are passed over. */
  public void take() {
    if (buried != null) {
      taken = taken == null ? new KeyBuffer() : taken;
      taken.set(source.keys(), keyStart, keyEnd - keyStart);
    }
  }
}
