package io.dgcc.server.remote;

import com.google.common.collect.ImmutableList;
import io.dgcc.driver.protocol.Decoder;
import io.dgcc.driver.protocol.Encoder;
import io.dgcc.driver.protocol.Layouts;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.driver.protocol.Recent;
import io.dgcc.engine.call.Receipt;
import io.dgcc.engine.program.Program;
import io.dgcc.session.Folder;
import io.dgcc.storage.error.DbException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;

/** {@link Run}s as the bytes of a sheet, which docs/file-format.md lays out. */
final class Sheets {
  private static final Program.Kind[] KINDS = Program.Kind.values();

  /** A receipt of no more bytes is always kept. */
  private static final int SMALL_BYTES = 512;

  private static final int IN_TRANSACTION = 1;
  private static final int BY_ENTRY = 2;
  private static final int FAILED = 4;
  private static final int OF_ROUTINE = 8;
  private static final int TELLS_MORE = 16;
  private static final int STREAMS = 32;

  private final Encoder out = new Encoder();
  private final Encoder one = new Encoder();
  private final long roomBytes;
  private Layouts.Writer layouts = new Layouts.Writer();
  private final Recent.Sent<DbException> failures =
      new Recent.Sent<>(
          new TreeMap<>(
              Comparator.comparing(DbException::sqlState)
                  .thenComparing(each -> String.valueOf(each.getMessage()))),
          Protocol.RECENT,
          Encoder::failure);
  private long last;

  /** Begins a sheet, on which large answers are kept while there is room. */
  Sheets(long roomBytes) {
    this.roomBytes = roomBytes;
  }

  static Receipt inPlaceOf(Receipt large) {
    DbException failure = large.failure();
    return Receipt.of(
        failure == null
            ? Receipt.answerLost("it was too large to keep")
            : new DbException(
                failure.sqlState(),
                "This failed before the connection failed over, with a message too long to keep",
                null),
        large.inTransaction());
  }

  void add(Run run) {
    write(run, run.receipt());
    if (one.length() > Math.max(SMALL_BYTES, roomBytes - out.length())) {
      layouts = new Layouts.Writer();
      failures.forget();
      write(run, inPlaceOf(run.receipt()));
    }
    out.append(one);
    last = run.lastNumber();
  }

  Folder.Sheet finish() {
    return new Folder.Sheet(last, Arrays.copyOf(out.bytes(), out.length()));
  }

  private void write(Run run, Receipt receipt) {
    DbException failure = receipt.failure();
    one.clear();
    one.number(run.first().number() - last)
        .number(run.first().entry())
        .number(run.first().step())
        .number(run.count());
    one.number(
        (receipt.inTransaction() ? IN_TRANSACTION : 0)
            | (run.byEntry() ? BY_ENTRY : 0)
            | (failure != null ? FAILED : 0)
            | (receipt.ofRoutine() ? OF_ROUTINE : 0)
            | (failure == null && !receipt.isPlain() ? TELLS_MORE : 0)
            | (receipt.streams() ? STREAMS : 0));
    if (failure != null) {
      failures.write(one, failure);
      return;
    }
    one.constant(receipt.kind()).number(receipt.updateCount());
    if (!receipt.isPlain()) {
      layouts.parameters(one, receipt.parameters());
      one.values(receipt.outputs().toArray()).list(receipt.results(), layouts::rows);
      Receipt.Inserted inserted = receipt.inserted();
      one.flag(inserted != null);
      if (inserted != null) {
        one.name(inserted.table())
            .list(inserted.columns(), Encoder::text)
            .list(inserted.rows(), Encoder::values);
      }
    }
  }

  static List<Run> read(Folder.Sheet sheet) {
    Decoder in = new Decoder(sheet.bytes());
    Layouts.Reader layouts = new Layouts.Reader();
    Recent.Received<DbException> failures =
        new Recent.Received<>(Protocol.RECENT, Decoder::failure);
    List<Run> runs = new ArrayList<>();
    for (long last = 0; in.left() > 0; last = runs.get(runs.size() - 1).lastNumber()) {
      Run.Place first = new Run.Place(last + in.number(), in.size(), in.size());
      int count = in.size();
      int flags = in.size();
      Receipt receipt =
          (flags & FAILED) != 0
              ? Receipt.of(failures.read(in), (flags & IN_TRANSACTION) != 0)
              : success(in, flags, layouts);
      runs.add(new Run(first, count, (flags & BY_ENTRY) != 0, receipt));
    }
    return runs;
  }

  private static Receipt success(Decoder in, int flags, Layouts.Reader layouts) {
    boolean more = (flags & TELLS_MORE) != 0;
    return new Receipt(
        (flags & IN_TRANSACTION) != 0,
        null,
        in.constant(KINDS),
        in.number(),
        (flags & OF_ROUTINE) != 0,
        more ? layouts.parameters(in) : ImmutableList.of(),
        more ? Arrays.asList(in.values()) : List.of(),
        more ? in.list(layouts::rows) : List.of(),
        (flags & STREAMS) != 0,
        more && in.flag()
            ? new Receipt.Inserted(in.name(), in.list(Decoder::text), in.list(Decoder::values))
            : null);
  }
}
