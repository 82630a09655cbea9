package io.dgcc.cluster.replica;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.engine.schedule.Engine;
import io.dgcc.recovery.Language;
import io.dgcc.recovery.Mirror;
import io.dgcc.recovery.Status;
import io.dgcc.recovery.checkpoint.Image;
import io.dgcc.recovery.file.Frame;
import io.dgcc.recovery.file.FrameSource;
import io.dgcc.session.Replication;
import io.dgcc.session.monitor.Member;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Semantics;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.ratis.proto.RaftProtos.LogEntryProto;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.statemachine.impl.SingleFileSnapshotInfo;
import org.apache.ratis.thirdparty.com.google.protobuf.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * One engine, from its loading until it is thrown away. It follows the log, and may then lead; it
 * never follows again, since a leader's rows may be ahead of what was committed.
 */
final class Copy implements Replication {
  private final Replica replica;
  private final Engine engine;
  private final Mirror mirror;

  // This object's monitor guards these, and is held while the engine replays.
  private Position position = Position.START;
  private @Nullable ByteString parts;
  private long nextNumber;

  private volatile @Nullable RaftJournal journal;
  private volatile boolean leads;
  private volatile long appliedIndex = -1;

  /** The state at a place in the log, which its holder must close. */
  record Capture(Image image, Position position) {}

  Copy(Replica replica, Engine engine, Language language) {
    this.replica = replica;
    this.engine = engine;
    this.mirror = new Mirror(engine, language);
  }

  Mirror mirror() {
    return mirror;
  }

  long appliedIndex() {
    return appliedIndex;
  }

  synchronized Position position() {
    return position;
  }

  @Nullable RaftJournal journal() {
    return journal;
  }

  synchronized void load(SingleFileSnapshotInfo checkpoint) throws IOException {
    mirror
        .load(checkpoint.getFile().getPath())
        .decode(note -> position = Position.ofNote(checkpoint.getTermIndex(), note));
    checkKnown(position.semantics());
    nextNumber = position.number();
    appliedIndex = position.index();
  }

  /**
   * Applies the next entries. It stops after one that begins an epoch, and before that if this
   * engine leads, which it then can no more.
   */
  synchronized void apply(List<LogEntryProto> entries) throws IOException {
    RaftJournal own = journal;
    long index = appliedIndex;
    for (LogEntryProto entry : entries) {
      ByteString data = entry.getStateMachineLogEntry().getLogData();
      byte kind = data.isEmpty() ? Entries.MARKER : data.byteAt(0);
      if (kind == Entries.BEGIN && own != null) {
        own.stop(RaftJournal.deposed());
        break;
      }
      index = entry.getIndex();
      apply(kind, data, TermIndex.valueOf(entry), own);
      if (kind == Entries.BEGIN) {
        break;
      }
    }
    mirror.flush();
    appliedIndex = index;
  }

  private void apply(byte kind, ByteString data, TermIndex entry, @Nullable RaftJournal own)
      throws IOException {
    ByteBuffer header = data.substring(Math.min(1, data.size())).asReadOnlyByteBuffer();
    switch (kind) {
      case Entries.BEGIN -> {
        position = new Position(entry, header.getLong(), 0, checkKnown(header.getInt()));
        parts = null;
        nextNumber = 0;
      }
      case Entries.PART, Entries.LAST -> {
        if (header.getLong() == position.epoch() && header.getLong() == nextNumber) {
          nextNumber++;
          ByteString bytes = data.substring(Entries.HEADER_BYTES);
          parts = parts == null ? bytes : parts.concat(bytes);
          if (kind == Entries.LAST) {
            endParcel(parts, entry, own == null);
          }
          if (own != null) {
            own.applied(parts == null ? position : null);
          }
        }
      }
      case Entries.MARKER -> {}
      default -> throw tooNew("an entry of kind " + kind);
    }
    position = parts == null ? position.at(entry) : position;
  }

  private void endParcel(ByteString parcel, TermIndex entry, boolean replays) throws IOException {
    FrameSource frames = Entries.frames(parcel, entry.getIndex());
    for (Frame frame = replays ? frames.next() : null; frame != null; frame = frames.next()) {
      mirror.add(frame, frames);
    }
    position = new Position(entry, position.epoch(), nextNumber, position.semantics());
    parts = null;
  }

  @CanIgnoreReturnValue
  private static int checkKnown(int semantics) {
    if (semantics > Semantics.CURRENT.number()) {
      throw tooNew("semantics version " + semantics);
    }
    return semantics;
  }

  private static DbException tooNew(String what) {
    return SqlState.UNKNOWN_FILE_VERSION.error(
        "The cluster uses " + what + ", which this release does not know; upgrade this node");
  }

  /** Has the engine's commits go to the log. Clients may write once it has been {@link #opened}. */
  synchronized void lead(RaftJournal own) {
    journal = own;
    engine.journalTo(own);
  }

  void opened() {
    leads = true;
  }

  /** Captures what is committed. Calls go on meanwhile. */
  Capture capture() {
    RaftJournal own;
    synchronized (this) {
      own = journal;
      if (own == null) {
        return new Capture(engine.pause(Image::new), position);
      }
    }
    Map.Entry<Image, CompletableFuture<Position>> ahead =
        engine.pause(boundary -> Map.entry(new Image(boundary), own.barrier()));
    try {
      return new Capture(ahead.getKey(), ahead.getValue().join());
    } catch (CompletionException e) {
      ahead.getKey().close();
      throw (DbException) requireNonNull(e.getCause());
    }
  }

  @Override
  public boolean leads() {
    return leads;
  }

  @Override
  public void awaitCurrent() {
    replica.awaitCurrent(this);
  }

  @Override
  public List<Member> members() {
    return replica.members();
  }

  @Override
  public void checkpoint() {
    replica.compactor().checkpoint(this);
  }

  @Override
  public void backup(Path target) {
    awaitCurrent();
    replica.compactor().backup(this, target);
  }

  @Override
  public Status status() {
    return replica.compactor().status(mirror.replayedCalls());
  }

  @Override
  public void close() {
    RaftJournal own = journal;
    if (own != null) {
      own.stop(RaftJournal.deposed());
    }
    replica.closed(this);
  }
}
