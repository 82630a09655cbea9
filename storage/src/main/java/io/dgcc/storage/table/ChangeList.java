package io.dgcc.storage.table;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.dgcc.storage.index.Cursor;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.value.ValueReader;
import io.dgcc.storage.value.ValueWriter;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A list of changes that can only grow. A long one is kept packed, in about the bytes that the log
 * takes for it, since as objects a row is several times its size in a table. Reading it in order
 * unpacks each block once.
 */
public final class ChangeList extends AbstractList<RowChange> {
  private static final int UNPACKED_CHANGES = 1_024;
  private static final int BLOCK_BYTES = 1 << 16;
  private static final int INSERT = -1;
  private static final int DELETE = -2;

  /** Changes to one table, each a column or a kind, then a row or a key, then an update's value. */
  private record Block(int first, QualifiedName table, ValueWriter bytes) {}

  private record Unpacked(int first, List<RowChange> changes) {}

  private final List<RowChange> head = new ArrayList<>();
  private List<Block> blocks = List.of();
  private @Nullable Unpacked latest;
  private int size;

  /** The changes that fill an empty table with this one's rows. */
  public static List<RowChange> inserting(Table table) {
    List<RowChange> rows = new ChangeList();
    Cursor cursor = table.primary().all();
    for (int slot = cursor.next(); slot >= 0; slot = cursor.next()) {
      rows.add(new RowChange.Insert(table.spec().name(), table.row(slot)));
    }
    return rows;
  }

  @Override
  public boolean add(RowChange change) {
    if (size < UNPACKED_CHANGES) {
      head.add(change);
    } else {
      pack(change, blockFor(change.table()));
    }
    size++;
    return true;
  }

  private ValueWriter blockFor(QualifiedName table) {
    Block last = Iterables.getLast(blocks, null);
    if (last == null || last.bytes.length() >= BLOCK_BYTES || !last.table.equals(table)) {
      blocks = last == null ? new ArrayList<>() : blocks;
      // A full block is likely to be followed by another, which then need not grow.
      boolean full = last != null && last.bytes.length() >= BLOCK_BYTES;
      last = new Block(size, table, new ValueWriter(full ? BLOCK_BYTES + BLOCK_BYTES / 8 : 32));
      blocks.add(last);
    }
    return last.bytes;
  }

  private static void pack(RowChange change, ValueWriter out) {
    if (change instanceof RowChange.Insert insert) {
      out.writeNumber(INSERT);
      out.writeValue(insert.row());
    } else if (change instanceof RowChange.Update update) {
      out.writeNumber(update.column());
      out.writeValue(update.key());
      out.writeValue(update.value());
    } else {
      out.writeNumber(DELETE);
      out.writeValue(((RowChange.Delete) change).key());
    }
  }

  @Override
  public RowChange get(int index) {
    if (Objects.checkIndex(index, size) < UNPACKED_CHANGES) {
      return head.get(index);
    }
    Unpacked known = latest;
    if (known == null || index < known.first || index >= known.first + known.changes.size()) {
      int found = Collections.binarySearch(Lists.transform(blocks, Block::first), index);
      known = unpack(blocks.get(found >= 0 ? found : -found - 2));
      latest = known;
    }
    return known.changes.get(index - known.first);
  }

  private static Unpacked unpack(Block block) {
    List<RowChange> changes = new ArrayList<>();
    for (ValueReader in = new ValueReader(block.bytes.bytes(), 0);
        in.position() < block.bytes.length(); ) {
      int kind = (int) in.readNumber();
      @Nullable Object[] values = (Object[]) requireNonNull(in.readValue());
      changes.add(
          switch (kind) {
            case INSERT -> new RowChange.Insert(block.table, values);
            case DELETE -> new RowChange.Delete(block.table, values);
            default -> new RowChange.Update(block.table, values, kind, in.readValue());
          });
    }
    return new Unpacked(block.first, changes);
  }

  @Override
  public int size() {
    return size;
  }
}
