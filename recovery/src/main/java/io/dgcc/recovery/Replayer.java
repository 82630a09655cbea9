package io.dgcc.recovery;

import com.google.common.base.Verify;
import io.dgcc.engine.call.DeepStack;
import io.dgcc.engine.journal.Entry;
import io.dgcc.engine.schedule.Engine;
import io.dgcc.recovery.file.Place;
import io.dgcc.recovery.record.CounterName;
import io.dgcc.recovery.record.LogRecord;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.table.Catalog;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs records on an engine again, joining small ones into full batches. */
final class Replayer {
  private static final int BATCH_ENTRIES = 20_000;
  private static final long BATCH_BYTES = 4 << 20;

  private static final String OLD_LOG_ADVICE =
      "an earlier release wrote this log, and its calls may depend on the JVM that ran them. Open it once with the JDK and the locale that wrote it. If its procedures use regular expressions, also set -D"
          + DeepStack.PROPERTY
          + " to the stack size of their callers, such as 1000000, or else to much more, such as 1000000000";

  private final Engine engine;
  private final Language language;

  private final Map<CounterName, Sequence.Position> counters = new HashMap<>();
  private List<Entry> entries = new ArrayList<>();

  private @Nullable Place start;
  private long digest;
  private long replayed;

  Replayer(Engine engine, Language language) {
    this.engine = engine;
    this.language = language;
  }

  void add(LogRecord record, Place place) {
    adopt(record.semantics());
    if (record.isDefinition()
        || (start != null && Math.abs(place.offset() - start.offset()) > BATCH_BYTES)) {
      flush();
    }
    start = start == null ? place : start;
    entries.addAll(record.entries());
    counters.putAll(record.counters());
    digest += record.digest();
    if (record.isDefinition() || entries.size() >= BATCH_ENTRIES) {
      flush();
    }
  }

  /** Has what follows run under these semantics, which only the first record can lower. */
  void adopt(Semantics next) {
    if (engine.catalog().semantics() != next) {
      flush();
      Catalog catalog = engine.catalog();
      engine.install(
          next == Semantics.CURRENT ? language.upgrade(catalog) : catalog.under(next), 0);
    }
  }

  /** Runs the records that are waiting. */
  void flush() {
    if (start == null) {
      return;
    }
    try {
      long found = entries.isEmpty() ? 0 : engine.replay(entries, language::plan);
      Verify.verify(found == digest, "they change other data than they first did");
      counters.forEach((name, position) -> name.in(engine.catalog()).restore(position));
    } catch (RuntimeException e) {
      if (e instanceof DbException known && known.is(SqlState.MEMORY_LIMIT)) {
        throw heapTooSmall(e);
      }
      String reason = "the replay of the records from there on diverges: " + e.getMessage();
      throw engine.catalog().semantics() == Semantics.CURRENT
          ? start.damaged(reason, e)
          : start.unrecoverable(reason, OLD_LOG_ADVICE, e);
    }
    replayed += entries.size();
    entries = new ArrayList<>();
    counters.clear();
    digest = 0;
    start = null;
  }

  static DbException heapTooSmall(Throwable cause) {
    return SqlState.MEMORY_LIMIT.error(
        "The database does not fit in the JVM's heap; raise -Xmx. No file was changed", cause);
  }

  long replayed() {
    return replayed;
  }
}
