package io.dgcc.server.remote;

import io.dgcc.driver.protocol.Protocol;
import io.dgcc.engine.call.Receipt;
import io.dgcc.engine.result.Rows;
import io.dgcc.session.Folder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/**
 * The receipts that a session makes, until its client acknowledges them.
 *
 * <p>A call that changed nothing may run again, until a later one lasts. So its receipt waits here,
 * and goes to the log only with that later one's. The journal's thread adds and takes; the event
 * loop acknowledges.
 */
final class Book {
  /** The unacknowledged bytes in the log past which large answers are not kept. */
  private static final long ROOM_BYTES = 16 << 20;

  /** The same for the values that wait here. */
  private static final long ROOM_VALUES = 4 << 20;

  private record Logged(long last, int sizeBytes) {}

  private final ArrayDeque<Run> runs = new ArrayDeque<>();
  private final ArrayDeque<Logged> logged = new ArrayDeque<>();

  /** How many of the first runs must go to the log. */
  private int due;

  private long values;
  private long loggedBytes;
  private volatile long acknowledged;

  long acknowledged() {
    return acknowledged;
  }

  /** Counts what an earlier session left. */
  synchronized void count(Folder.Sheet sheet) {
    logged.add(new Logged(sheet.last(), sheet.bytes().length));
    loggedBytes += sheet.bytes().length;
  }

  /** Returns whether anything has just become due. */
  synchronized boolean add(Run.Place place, Receipt receipt, boolean lasts) {
    Run longer = runs.isEmpty() ? null : runs.getLast().with(place, receipt);
    if (longer != null) {
      runs.removeLast();
      runs.add(longer);
    } else {
      Receipt kept = values + valuesIn(receipt) > ROOM_VALUES ? Sheets.inPlaceOf(receipt) : receipt;
      values += valuesIn(kept);
      runs.add(new Run(place, 1, false, kept));
    }
    boolean first = lasts && due == 0;
    due = lasts ? runs.size() : due;
    return first;
  }

  private static long valuesIn(Receipt receipt) {
    long count = 0;
    for (Rows rows : receipt.results()) {
      count += (long) rows.rows().size() * rows.columns().size();
    }
    return count;
  }

  private Run remove() {
    due = Math.max(0, due - 1);
    values -= valuesIn(runs.element().receipt());
    return runs.remove();
  }

  Folder.Sheet takeDue() {
    List<Run> taken = new ArrayList<>();
    Sheets sheets;
    synchronized (this) {
      sheets = new Sheets(ROOM_BYTES - loggedBytes);
      while (due > 0) {
        taken.add(remove());
      }
    }
    taken.forEach(sheets::add);
    Folder.Sheet sheet = sheets.finish();
    count(sheet);
    return sheet;
  }

  synchronized void acknowledge(long number) {
    acknowledged = Math.max(acknowledged, number);
    while (!runs.isEmpty() && runs.element().lastNumber() <= number) {
      remove();
    }
    while (!logged.isEmpty() && logged.element().last <= number) {
      loggedBytes -= logged.remove().sizeBytes;
    }
  }

  /** Throws if the client has left far more unacknowledged than the driver ever does. */
  synchronized void checkRoom(long number) {
    if (number - acknowledged > 4L * Protocol.WINDOW_CALLS || loggedBytes > 8 * ROOM_BYTES) {
      throw Protocol.violation("it acknowledges too few answers");
    }
  }
}
