package io.dgcc.server.remote;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.driver.protocol.Resumption;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.Receipt;
import io.dgcc.engine.call.Registrar;
import io.dgcc.engine.call.Way;
import io.dgcc.session.Client;
import io.dgcc.session.Folder;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * Sees that each of a connection's calls lasts at most once, and gets its true answer.
 *
 * <p>A request that is sent again is carried out again from its start, so that it sets what it set
 * and its reply is put together as it was. But each call that it hands to the engine is first
 * looked up among the receipts of earlier sessions. Those cover every call up to the last that
 * lasted, and only what comes after that one runs. The connection's worker uses this.
 */
final class Clerk implements Registrar {
  private final Client client;
  private final Folder folder;
  private final Book book;
  private final long lastSent;
  private final ArrayDeque<Run> earlier = new ArrayDeque<>();
  private final long lastEarlier;

  /** How many calls of the first earlier run are behind. */
  private int passed;

  private long number;
  private int entry;
  private int calls;
  private boolean ended;

  /** Whether the request has not come to something that it did before. */
  private boolean diverged;

  private boolean lostTables;

  Clerk(Client client, Folder folder, Book book, Resumption from, boolean hadTemporaryTables) {
    this.client = client;
    this.folder = folder;
    this.book = book;
    lastSent = from.lastSent();
    lostTables = hadTemporaryTables;
    for (Folder.Sheet sheet : folder.takeEarlier()) {
      book.count(sheet);
      earlier.addAll(Sheets.read(sheet));
    }
    book.acknowledge(from.acknowledged());
    lastEarlier = earlier.isEmpty() ? 0 : earlier.getLast().lastNumber();
    while (!earlier.isEmpty() && next().number() <= from.acknowledged()) {
      pass();
    }
  }

  /** The last number of which something has been done for good. */
  long lastEarlier() {
    return lastEarlier;
  }

  /** Whether nothing may run, since it might take another table for a temporary one. */
  boolean isAtDeadEnd() {
    return lostTables && earlier.isEmpty();
  }

  private Run.Place next() {
    return earlier.element().place(passed);
  }

  @CanIgnoreReturnValue
  private Receipt pass() {
    Receipt receipt = earlier.element().receipt();
    if (++passed == earlier.element().count()) {
      earlier.remove();
      passed = 0;
    }
    return receipt;
  }

  /** Takes the next receipt, and leaves the session as its call did. */
  private Receipt take() {
    Receipt receipt = pass();
    client
        .session()
        .assumeLostTransaction(receipt.inTransaction() ? Continuity.transactionLost() : null);
    lostTables |= client.standpoint().temporarySchema() != null;
    return receipt;
  }

  void beginRequest(long next) {
    number = next;
    diverged = false;
    beginEntry(0);
  }

  /** The failure that must replace the request's own outcome, if that is not the true one. */
  @Nullable DbException endRequest() {
    skipTo(new Run.Place(number + 1, 0, 0));
    return diverged
        ? Receipt.answerLost("a table, schema or file that it names is no longer there")
        : null;
  }

  private void skipTo(Run.Place place) {
    while (!earlier.isEmpty() && next().compareTo(place) < 0) {
      diverged |= take().failure() == null;
    }
  }

  @Override
  public void beginEntry(int index) {
    entry = index;
    calls = 0;
    ended = false;
  }

  @Override
  public boolean isRepeating() {
    return number <= lastSent;
  }

  private Run.Place place(boolean ends) {
    return new Run.Place(number, entry, 2 * calls + (ends ? 0 : 1));
  }

  private @Nullable Receipt find(Run.Place place) {
    skipTo(place);
    return !earlier.isEmpty() && next().equals(place) ? take() : null;
  }

  /** The receipt of a call that is no end of a transaction, or null if it is to run. */
  private @Nullable Receipt answerAt(Run.Place place) {
    Receipt receipt = find(place);
    if (receipt != null || (earlier.isEmpty() && !lostTables)) {
      return receipt;
    }
    return Receipt.of(
        earlier.isEmpty()
            ? Continuity.tablesLost()
            : SqlState.DEADLOCK.error(
                "This was refused before the connection failed over, and later calls have run; run it again"),
        false);
  }

  /** The same for a submitted call. */
  @Nullable Receipt recall(long submitted) {
    return earlier.isEmpty() && !lostTables ? null : answerAt(new Run.Place(submitted, 0, 0));
  }

  @Override
  public boolean recall(Call call, boolean ends) {
    if (earlier.isEmpty() && !lostTables) {
      return false;
    }
    // Before DDL, the end of a transaction is implied.
    Receipt receipt = find(place(true));
    ended |= receipt != null;
    if (!ends && (receipt == null || receipt.failure() == null)) {
      receipt = answerAt(place(false));
      if (receipt != null) {
        calls++;
        ended = false;
      }
    }
    if (receipt != null) {
      receipt.answer(call, client.catalog());
    }
    return receipt != null;
  }

  @Override
  public void register(Call call, boolean ends) {
    // Only what tidies temporary tables ends a second transaction with no call between.
    if (!(ends && ended) && earlier.isEmpty()) {
      Run.Place place = place(ends);
      boolean inTransaction = client.session().inTransaction();
      call.ticket((same, lasts) -> note(place, Receipt.of(same, inTransaction), lasts));
    }
    ended = ends;
    calls += ends ? 0 : 1;
  }

  /** Hears from the journal of a submitted call. */
  void note(long submitted, Call call, boolean lasts) {
    note(new Run.Place(submitted, 0, 0), Receipt.of(call, call.way() == Way.IN_TRANSACTION), lasts);
  }

  private void note(Run.Place place, Receipt receipt, boolean lasts) {
    if (book.add(place, receipt, lasts)) {
      folder.due();
    }
  }
}
