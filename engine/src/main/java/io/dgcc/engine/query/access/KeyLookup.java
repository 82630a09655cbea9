package io.dgcc.engine.query.access;

import io.dgcc.engine.code.Assembler;
import io.dgcc.engine.code.Term;
import io.dgcc.engine.code.Term.Local;
import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.query.Tuple;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.value.ValueHash;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Generates the look-up of a whole key of a unique index, for a reader of a column set. */
public record KeyLookup(Table table, Index index, long columns) {
  /** Writes the look-up, and returns the row's slot or -1. */
  public Term compile(Code code, List<Expr> key) {
    boolean integers = index.isPrimary();
    for (int part = 0; part < key.size(); part++) {
      integers &= index.type(part).kind().isInteger() && key.get(part).type().kind().isInteger();
    }
    if (!integers) {
      return code.let(search(code, key.stream().map(part -> part.compile(code)).toList()));
    }
    List<Value> parts =
        key.stream().map(part -> code.let(Value.integer(code.integer(part)))).toList();
    Object hash = 0L;
    for (Value part : parts) {
      hash = code.call(ValueHash.class, "extend", hash, part.term());
    }
    Local slot = code.let(code.call(RowWriter.class, "guess", code.rows, table, hash));
    Assembler.Mark missed = new Assembler.Mark();
    Assembler.Mark end = new Assembler.Mark();
    code.jumpIf(false, code.call(Unboxed.class, "isSlot", slot), missed);
    for (int part = 0; part < parts.size(); part++) {
      code.jumpIf(
          false,
          code.call(
              RowStore.class,
              "holds",
              table.rows(),
              slot,
              index.column(part),
              parts.get(part).term()),
          missed);
    }
    code.run(RowWriter.class, "found", code.rows, table, slot);
    code.jump(end);
    code.place(missed);
    code.set(slot, search(code, parts));
    code.place(end);
    return slot;
  }

  private Term search(Code code, List<Value> key) {
    return code.call(
        KeyLookup.class, "find", this, code.rows, code.array(key.stream().map(code::box).toList()));
  }

  /** What generated code calls where it has no shortcut. */
  public int find(RowWriter rows, @Nullable Object[] key) {
    return Tuple.hasNull(key) ? -1 : rows.find(table, index, key, 0, columns);
  }
}
