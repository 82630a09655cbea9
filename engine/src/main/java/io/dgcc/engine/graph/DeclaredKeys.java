package io.dgcc.engine.graph;

import io.dgcc.engine.program.BoundKeys;
import io.dgcc.engine.program.KeyTemplate;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.Table;

/**
 * Holds a running piece to its conflict keys. It is used only when assertions are on.
 *
 * @param late whether it reads older versions, of which the rows in place may have lost their keys
 */
record DeclaredKeys(BoundKeys keys, int from, int to, boolean late) implements AccessGuard {
  @Override
  public boolean allows(Table table, int slot, long columns, boolean write) {

    long allowed = 0;
    for (int key = from; key < to; key++) {
      KeyTemplate template = keys.template(key);
      int depth = keys.depth(key);
      if (template.resource == table.conflictId()
          && (late || table.primary().hash(slot, depth) == keys.hash(key, depth))) {
        allowed |= write ? template.writes : template.reads | template.writes;
      }
    }
    return (columns & ~allowed) == 0;
  }
}
