package io.dgcc.engine.write;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.table.RowView;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The changes of one run of a statement, gathered before any is made.
 *
 * <p>Foreign-key actions are followed through the rows as they were, from work lists, so neither a
 * shifted key nor a cycle nor a long chain misleads them: a row is deleted once, and a column takes
 * the first new value that reaches it. A row's BEFORE triggers and computed columns have their turn
 * just before it is followed. Then every old index entry goes before any new one comes.
 */
final class ChangeSet {

  private static final int[] NO_COLUMNS = {};

  private final Frame frame;
  private final long retainedBefore;
  private final Map<Long, PendingRow> pending = new LinkedHashMap<>();
  private final List<@Nullable Object[]> inserts = new ArrayList<>();
  private final Queue<PendingRow> deletesToFollow = new ArrayDeque<>();
  private final Queue<PendingRow> updatesToFollow = new ArrayDeque<>();
  private final TableRules target;
  private long count;

  ChangeSet(Frame frame, TableRules target) {
    this.frame = frame;
    this.target = target;
    this.retainedBefore = frame.retained();
  }

  boolean contains(int slot) {
    return pending.containsKey(id(target, slot));
  }

  /**
   * The slot that the row of a slot has once the changes are made, or -1 if they leave it alone.
   */
  int slotAfter(int slot) {
    PendingRow row = pending.get(id(target, slot));
    return row == null ? -1 : row.slot;
  }

  /** Evaluates a whole row into the places from {@code first} on, and keeps it for insertion. */
  void insert(Expr[] row, int first) {
    target.evaluate(frame, row, first);
    @Nullable Object[] values = Arrays.copyOfRange(frame.values, first, first + row.length);
    frame.retain(values);
    inserts.add(values);
    count++;
  }

  void update(int slot, Assignments assignments) {
    PendingRow row = row(target, slot);
    for (int i = 0; i < assignments.columns.length; i++) {
      row.set(frame, assignments.columns[i], assignments.values[i].eval(frame));
    }
    row.touch(frame, assignments.columns);
    updated(row, assignments.columns);
    chose(row);
  }

  void delete(int slot) {
    PendingRow row = row(target, slot);
    deleted(row);
    chose(row);
  }

  private void chose(PendingRow row) {
    count++;
    Delta delta = target.delta;
    if (delta != null && (row.deleted ? delta.deleted() : delta.old())) {
      delta.add(frame, target.table, row.slot);
    } else {
      row.reported = delta != null;
    }
  }

  private void updated(PendingRow row, int[] named) {
    row.name(named);
    row.retain(frame);
    if (row.rules.active || !row.rules.children.isEmpty()) {
      updatesToFollow.add(row);
    }
  }

  private void deleted(PendingRow row) {
    row.deleted = true;
    row.retain(frame);
    deletesToFollow.add(row);
  }

  private PendingRow row(TableRules rules, int slot) {
    frame.rows().take(rules.table, slot, RowView.Purpose.FOR_UPDATE);
    return pending.computeIfAbsent(id(rules, slot), id -> new PendingRow(rules, slot));
  }

  private static long id(TableRules rules, int slot) {
    return (long) rules.slotPlace << 32 | slot;
  }

  /** Makes the changes, and returns the number of rows that the statement itself chose. */
  long apply() {
    // Only a delete leads to a delete, so no row is deleted after its update was followed.
    followAll(deletesToFollow, true);
    followAll(updatesToFollow, false);
    DbException orphan = findOrphan();
    for (PendingRow row : pending.values()) {
      frame.checkAlive();
      if (row.rules.active) {
        row.fireLater(frame);
      }
      row.unlink(frame);
    }
    forEachUpdated(PendingRow::write);
    forEachUpdated(PendingRow::link);
    for (@Nullable Object[] row : inserts) {
      frame.checkAlive();
      target.insert(frame, row, 0);
    }
    forEachUpdated(PendingRow::verifyParents);
    if (orphan != null) {
      throw orphan;
    }
    frame.release(retainedBefore);
    Delta delta = target.delta;
    for (PendingRow row : delta == null ? List.<PendingRow>of() : pending.values()) {
      if (row.reported && !row.deleted) {
        requireNonNull(delta).add(frame, target.table, row.slot);
      }
    }
    return count;
  }

  private void forEachUpdated(BiConsumer<PendingRow, Frame> step) {
    for (PendingRow row : pending.values()) {
      if (!row.deleted) {
        frame.checkAlive();
        step.accept(row, frame);
      }
    }
  }

  private void followAll(Queue<PendingRow> parents, boolean deletes) {
    for (PendingRow parent = parents.poll(); parent != null; parent = parents.poll()) {
      frame.checkAlive();
      if (parent.rules.active && parent.deleted == deletes) {
        parent.complete(frame);
      }
      for (ChildRule rule : parent.rules.children) {
        if (!rule.action(parent).refuses() && parent.leaves(frame, rule.parentColumns)) {
          follow(parent, rule);
        }
      }
    }
  }

  private void follow(PendingRow parent, ChildRule rule) {
    frame.slots[parent.rules.slotPlace] = parent.slot;
    rule.children.first(
        frame,
        slot -> {
          PendingRow child = row(rule.child, slot);
          if (child.deleted) {
            return false;
          }
          if (parent.deleted && rule.action(parent) == ForeignKey.Action.CASCADE) {
            deleted(child);
          } else if (rule.follow(frame, parent, child)) {
            child.touch(frame, NO_COLUMNS);
            updated(child, rule.childColumns);
          }
          return false;
        });
  }

  /** The refusal due if a child that may not lose its parent would. Other refusals go first. */
  private @Nullable DbException findOrphan() {
    for (PendingRow parent : pending.values()) {
      for (ChildRule rule : parent.rules.children) {
        if (rule.action(parent).refuses() && parent.leaves(frame, rule.parentColumns)) {
          frame.checkAlive();
          frame.slots[parent.rules.slotPlace] = parent.slot;
          if (rule.children.first(frame, slot -> stays(rule, slot)) >= 0) {
            return rule.violation(frame, parent);
          }
        }
      }
    }
    return null;
  }

  private boolean stays(ChildRule rule, int slot) {
    PendingRow child = pending.get(id(rule.child, slot));
    return child == null || !child.leaves(frame, rule.childColumns);
  }
}
