package io.dgcc.cluster.replica;

import io.dgcc.recovery.file.Frame;
import io.dgcc.recovery.file.FrameSource;
import io.dgcc.recovery.file.Place;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.apache.ratis.thirdparty.com.google.protobuf.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * The entries of the replicated log, and which of them count.
 *
 * <p>A leader's engine runs ahead of the log, so an entry means something only after exactly the
 * entries that its engine had seen. Raft does not promise that: it may refuse one entry and take
 * the next, or commit an entry of a leader that has since thrown its engine away. So an engine
 * leads for one <em>epoch</em>, which starts with a {@link #BEGIN} that it has itself applied, and
 * its entries are numbered. One that is not the next of the latest epoch is void on every node.
 *
 * <pre>
 * BEGIN     1  epoch (8)  semantics version (4)
 * PART      2  epoch (8)  number (8)  bytes
 * LAST      3  epoch (8)  number (8)  bytes
 * MARKER    4
 * </pre>
 *
 * <p>The bytes of some parts and a last make a <em>parcel</em>, which counts whole or not at all.
 * It is frames, each a kind (1), a length (4) and a payload, and may be empty: first the changes to
 * the {@link Receipts}, if there are any, and then records. A marker only takes a place in the log,
 * after all that was committed when it was sent.
 */
final class Entries {
  static final byte BEGIN = 1;
  static final byte PART = 2;
  static final byte LAST = 3;
  static final byte MARKER = 4;

  static final int HEADER_BYTES = 17;

  /** Ratis refuses an entry of over 4 MB, and its leader then steps down. */
  static final int MOST_BYTES = 1 << 20;

  private Entries() {}

  static ByteString begin(long epoch, int semantics) {
    return ByteString.copyFrom(
        ByteBuffer.allocate(13).put(BEGIN).putLong(epoch).putInt(semantics).array());
  }

  static ByteString marker() {
    return ByteString.copyFrom(new byte[] {MARKER});
  }

  /** The frames of a parcel that ended with the entry at an index. */
  static FrameSource frames(ByteString parcel, long index) {
    DataInputStream in = new DataInputStream(parcel.newInput());
    Path name = Path.of("entry " + index + " of the cluster's log");
    return new FrameSource() {
      private long offset;

      @Override
      public @Nullable Frame next() throws IOException {
        int kind = in.read();
        if (kind < 0) {
          return null;
        }
        byte[] payload = new byte[in.readInt()];
        in.readFully(payload);
        Place place = new Place(name, offset);
        offset += 5 + payload.length;
        return new Frame(place, kind, payload);
      }
    };
  }
}
