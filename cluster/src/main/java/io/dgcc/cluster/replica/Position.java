package io.dgcc.cluster.replica;

import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.value.ValueReader;
import io.dgcc.storage.value.ValueWriter;
import org.apache.ratis.server.protocol.TermIndex;

/**
 * A place in the log between two parcels, with what the nodes agree on there besides the data.
 *
 * @param number that of the epoch's next entry
 * @param semantics the version of what SQL means, under which every node runs
 */
record Position(TermIndex entry, long epoch, long number, int semantics) {
  static final Position START =
      new Position(TermIndex.valueOf(0, -1), 0, 0, Semantics.CURRENT.number());

  Position at(TermIndex later) {
    return new Position(later, epoch, number, semantics);
  }

  long index() {
    return entry.getIndex();
  }

  /**
   * The note of a checkpoint, whose name has the entry. The receipts follow what {@link #ofNote}
   * reads.
   */
  ValueWriter toNote(Receipts receipts) {
    ValueWriter out = new ValueWriter(32);
    out.writeNumber(semantics);
    out.writeFixed(epoch);
    out.writeNumber(number);
    receipts.save(out);
    return out;
  }

  static Position ofNote(TermIndex entry, ValueReader in) {
    int semantics = in.readInt();
    return new Position(entry, in.readFixed(), in.readNumber(), semantics);
  }
}
