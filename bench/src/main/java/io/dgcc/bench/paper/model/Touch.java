package io.dgcc.bench.paper.model;

/** What a transaction does to a row, or to the keys under a prefix of an index. */
public enum Touch {
  READ_ROW,
  READ_ROW_FOR_UPDATE,
  WRITE_ROW,
  READ_KEYS,
  READ_KEYS_FOR_UPDATE,
  WRITE_KEYS;

  /** Whether a protocol that claims granules as it goes takes this one for itself alone. */
  boolean isExclusive() {
    return this != READ_ROW && this != READ_KEYS;
  }

  boolean isOfKeys() {
    return compareTo(READ_KEYS) >= 0;
  }
}
