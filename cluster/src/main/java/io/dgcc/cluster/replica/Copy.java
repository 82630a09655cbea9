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
import io.dgcc.session.Folder;
import io.dgcc.session.Replication;
import io.dgcc.session.monitor.Member;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.value.ValueWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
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
  private final Receipts receipts = new Receipts();
  private Position position = Position.START;
  private @Nullable ByteString parts;
  private long nextNumber;

  /** False once entries have failed half way, so that the rows are not those of the position. */
  private boolean whole = true;

  private volatile @Nullable RaftJournal journal;
  private final Set<Runnable> onLoss = ConcurrentHashMap.newKeySet();
  private volatile boolean closed;
  private volatile boolean leads;
  private volatile long appliedIndex = -1;

  /** The state at a place in the log, which its holder must close. */
  record Capture(Image image, Position position, ValueWriter note) {}

  Copy(Replica replica, Engine engine, Language language) {
    this.replica = replica;
    this.engine = engine;
    engine.readDuringReplay();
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
        .decode(
            note -> {
              position = Position.ofNote(checkpoint.getTermIndex(), note);
              checkKnown(position.semantics());
              receipts.load(note);
            });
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
    whole = false;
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
    whole = true;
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
        receipts.leaveAll();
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
            own.applied(parts == null);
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
    if (!parcel.isEmpty() && parcel.byteAt(0) == Frame.RECEIPTS) {
      Frame changes = requireNonNull(frames.next());
      changes.decode(in -> receipts.apply(in, changes.payload().length));
    }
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
    // A read that finds a journal here counts on the engine to have it confirmed.
    engine.journalTo(own);
    journal = own;
  }

  void opened() {
    leads = true;
  }

  /** Captures what is committed. Calls go on meanwhile. */
  Capture capture() {
    RaftJournal own;
    synchronized (this) {
      own = journal;
      if (!whole) {
        throw SqlState.NOT_LEADER.error(
            "This node could not apply the log, so its data must not be saved");
      } else if (own == null) {
        return capture(engine.pause(Image::new));
      }
    }
    Map.Entry<Image, CompletableFuture<Capture>> ahead =
        engine.pause(
            boundary -> {
              Image image = new Image(boundary);
              return Map.entry(image, own.barrier(true, () -> capture(image)));
            });
    try {
      return await(ahead.getValue());
    } catch (DbException e) {
      ahead.getKey().close();
      throw e;
    }
  }

  private synchronized Capture capture(Image image) {
    return new Capture(image, position, position.toNote(receipts));
  }

  private static <T extends @Nullable Object> T await(CompletableFuture<T> barrier) {
    try {
      return barrier.join();
    } catch (CompletionException e) {
      throw (DbException) requireNonNull(e.getCause());
    }
  }

  @Override
  public @Nullable Folder claim(Folder.Claim claim, Folder.Holder holder) {
    RaftJournal own = requireNonNull(journal);
    Supplier<Receipts.@Nullable Found> lookUp = () -> receipts.find(Receipts.Key.of(claim));
    return own.desk.claim(claim, holder, () -> await(own.barrier(false, lookUp)));
  }

  /** An engine that has failed, as when the heap was full, must not stay the leader's. */
  @Override
  public boolean isLost() {
    RaftJournal own = journal;
    return engine.refusal() != null || (own != null && own.isStopped());
  }

  @Override
  public boolean isWell() {
    RaftJournal own = journal;
    return !isLost() && (own == null ? replica.knowsLeader() : own.isWell());
  }

  @Override
  public Runnable whenLost(Runnable listener) {
    onLoss.add(listener);
    if (closed && onLoss.remove(listener)) {
      listener.run();
    }
    return () -> onLoss.remove(listener);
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
    closed = true;
    for (Runnable listener : List.copyOf(onLoss)) {
      if (onLoss.remove(listener)) {
        listener.run();
      }
    }
    replica.closed(this);
  }
}
