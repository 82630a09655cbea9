package io.dgcc.engine.call;

/** How a call is kept apart from others. */
public enum Way {
  /** By the order of a batch, which may be of this call alone. */
  BATCH,
  /** By a snapshot of its own. */
  READ,
  /** By its connection's open transaction, which has a snapshot or holds keys. */
  IN_TRANSACTION,
  /** By a transaction that ends with it. */
  OWN_TRANSACTION
}
