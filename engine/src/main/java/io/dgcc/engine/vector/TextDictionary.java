package io.dgcc.engine.vector;

import io.dgcc.storage.row.TextSlice;
import io.dgcc.storage.value.ValueHash;
import java.util.Arrays;

/** Numbers distinct Latin-1 texts from 0. */
final class TextDictionary extends HashSlots {
  private byte[][] texts = new byte[4][];
  private long textBytes;

  long sizeBytes() {
    return textBytes + (long) Long.BYTES * entries.length;
  }

  /** The text's number, or -1 if it has none and is not added. */
  int numberOf(TextSlice text, boolean adds) {
    long hash = SEED + text.length();
    for (int at = 0; at < text.length(); at += Long.BYTES) {
      hash = ValueHash.extend(hash, text.wordAt(at));
    }
    int mask = entries.length - 1;
    int place = home(hash, mask);
    for (long entry = entries[place]; entry != 0; entry = entries[place]) {
      if ((entry ^ hash) >>> 32 == 0 && text.holds(texts[(int) entry - 1])) {
        return (int) entry - 1;
      }
      place = (place + 1) & mask;
    }
    if (!adds) {
      return -1;
    }
    if (size == texts.length) {
      texts = Arrays.copyOf(texts, 2 * size);
    }
    texts[size] = text.copy();
    textBytes += 32 + text.length();
    return occupy(place, hash);
  }
}
