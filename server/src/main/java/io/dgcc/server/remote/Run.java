package io.dgcc.server.remote;

import com.google.common.collect.ComparisonChain;
import io.dgcc.engine.call.Receipt;
import org.jspecify.annotations.Nullable;

/**
 * Calls in a row that have one receipt: submitted calls, or the entries of a batch.
 *
 * @param byEntry whether the entry grows from one to the next, and not the number
 */
record Run(Place first, int count, boolean byEntry, Receipt receipt) {
  /**
   * Names one call of a connection, in the same way however often its message is carried out.
   *
   * @param number that of the request, or of the submitted call
   * @param entry its place in a batch
   * @param step 2k + 1 for the entry's k-th call, and 2k for the end of a transaction before that
   */
  record Place(long number, int entry, int step) implements Comparable<Place> {
    @Override
    public int compareTo(Place other) {
      return ComparisonChain.start()
          .compare(number, other.number)
          .compare(entry, other.entry)
          .compare(step, other.step)
          .result();
    }
  }

  Place place(int index) {
    return byEntry
        ? new Place(first.number, first.entry + index, first.step)
        : new Place(first.number + index, first.entry, first.step);
  }

  long lastNumber() {
    return byEntry ? first.number : first.number + count - 1;
  }

  /** This run with one more call, if that is its next and tells the same. */
  @Nullable Run with(Place next, Receipt its) {
    if (!receipt.isAsPlainAs(its)) {
      return null;
    }
    Run longer =
        new Run(first, count + 1, count == 1 ? next.number == first.number : byEntry, receipt);
    return longer.place(count).equals(next) ? longer : null;
  }
}
