package io.dgcc.recovery.record;

import io.dgcc.engine.expr.CallContext;
import io.dgcc.engine.journal.Entry;
import io.dgcc.engine.journal.Origin;
import io.dgcc.recovery.file.Frame;
import io.dgcc.recovery.file.FrameSink;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.table.RowChange;
import io.dgcc.storage.value.ValueWriter;
import java.io.IOException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Encodes records as frames. A name or a zone is spelled out once in a record, and a command's
 * number, clock and seed are differences from those of the command before it.
 */
public final class RecordWriter {
  private final Dictionary names = new Dictionary();
  private final Dictionary zones = new Dictionary();
  private ValueWriter out = new ValueWriter(1 << 10);
  private long number;
  private long nowMicros;
  private long seed;
  private long offsetMicros;
  private ZoneId offsetZone = ZoneOffset.UTC;
  private ZoneOffset offset = ZoneOffset.UTC;

  public void write(LogRecord record, FrameSink frames) throws IOException {
    names.clear();
    zones.clear();
    number = 0;
    nowMicros = 0;
    seed = 0;
    out.writeNumber(record.semantics().number());
    out.writeFixed(record.digest());
    for (Entry entry : record.entries()) {
      if (entry instanceof Entry.Command command) {
        writeCommand(command);
        endItem(frames);
        if (command.filled() != null) {
          for (List<RowChange> rows : command.filled()) {
            writeChanges(Item.FILLED_TABLE, rows, frames);
          }
        }
      } else {
        writeChanges(Item.CHANGES, ((Entry.Changes) entry).rows(), frames);
      }
    }
    record.counters().forEach(this::writeCounter);
    endFrame(Frame.RECORD, frames);
  }

  private void writeChanges(int item, List<RowChange> changes, FrameSink frames)
      throws IOException {
    out.writeByte(item);
    for (RowChange change : changes) {
      writeChange(change);
      endItem(frames);
    }
  }

  private void endItem(FrameSink frames) throws IOException {
    if (out.length() >= Frame.FULL_BYTES) {
      endFrame(Frame.PART, frames);
    }
  }

  private void endFrame(int kind, FrameSink frames) throws IOException {
    frames.append(kind, out);
    if (out.length() > 4 * Frame.FULL_BYTES) {
      out = new ValueWriter(Frame.FULL_BYTES);
    }
    out.clear();
  }

  private void writeCommand(Entry.Command command) {
    if (command.origin() instanceof Origin.Definition definition) {
      if (!definition.path().isEmpty()) {
        out.writeByte(Item.SEARCH_PATH);
        writeValues(definition.path().toArray());
      }
      out.writeByte(command.filled() == null ? Item.DEFINITION : Item.DEFINITION_WITH_ROWS);
      out.writeValue(definition.sql());
      out.writeValue(definition.schema());
    } else {
      out.writeByte(Item.CALL);
      writeName(((Origin.Routine) command.origin()).name());
    }
    writeValues(command.arguments());
    out.writeNumber(command.number() - number);
    out.writeNumber(command.nowMicros() - nowMicros);
    out.writeNumber(command.seed() - seed);
    number = command.number();
    nowMicros = command.nowMicros();
    seed = command.seed();
    ZoneId zone = command.filled() == null ? offsetOf(command) : command.zone();
    if (zones.refer(zone, out)) {
      out.writeValue(zone.getId());
    }
    out.writeNumber(command.draws().length);
    for (long draw : command.draws()) {
      out.writeNumber(draw);
    }
  }

  /** All that a portable command takes from its zone. A batch's commands mostly share it. */
  private ZoneId offsetOf(Entry.Command command) {
    if (offsetMicros != command.nowMicros() || !command.zone().equals(offsetZone)) {
      offsetMicros = command.nowMicros();
      offsetZone = command.zone();
      offset = CallContext.offsetAt(offsetMicros, offsetZone);
    }
    return offset;
  }

  private void writeChange(RowChange change) {
    if (change instanceof RowChange.Insert insert) {
      writeRow(Item.INSERT, change, insert.row());
    } else if (change instanceof RowChange.Update update) {
      writeRow(Item.UPDATE, change, update.key());
      out.writeNumber(update.column());
      out.writeValue(update.value());
    } else {
      writeRow(Item.DELETE, change, ((RowChange.Delete) change).key());
    }
  }

  private void writeRow(int item, RowChange change, @Nullable Object[] values) {
    out.writeByte(item);
    writeName(change.table());
    writeValues(values);
  }

  private void writeCounter(CounterName name, Sequence.Position position) {
    out.writeByte(Item.COUNTER);
    writeName(name.owner());
    out.writeValue(name.column());
    out.writeNumber(position.next());
    out.writeByte(position.exhausted() ? 1 : 0);
  }

  private void writeName(QualifiedName name) {
    if (names.refer(name, out)) {
      out.writeValue(name.schema());
      out.writeValue(name.name());
    }
  }

  private void writeValues(@Nullable Object[] values) {
    out.writeNumber(values.length);
    for (Object value : values) {
      out.writeValue(value);
    }
  }

  /** Numbers things in the order of their first use. */
  private static final class Dictionary {
    private final Map<Object, Integer> numbers = new HashMap<>();
    private @Nullable Object last;
    private int lastNumber;

    /** Writes the thing's number, and returns whether it is new and must be spelled out. */
    @SuppressWarnings("ReferenceEquality") // Only a short cut.
    boolean refer(Object thing, ValueWriter out) {
      int count = numbers.size();
      if (thing != last) {
        Integer known = numbers.putIfAbsent(thing, count);
        lastNumber = known == null ? count : known;
        last = thing;
      }
      out.writeNumber(lastNumber);
      return lastNumber == count;
    }

    void clear() {
      numbers.clear();
      last = null;
    }
  }
}
