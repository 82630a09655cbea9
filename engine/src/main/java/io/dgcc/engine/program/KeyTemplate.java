package io.dgcc.engine.program;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.key.Access;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.value.ValueHash;
import org.jspecify.annotations.Nullable;

/** A conflict key before its arguments are bound. Each part of its prefix is known by then. */
public final class KeyTemplate {
  private final Access access;
  public final long resource;
  public final long reads;
  public final long writes;

  /** The table, if the key names one of its rows. */
  public final @Nullable Table rowOf;

  private final Expr[] parts;
  private final TypeKind[] kinds;

  public KeyTemplate(Access access) {
    this.access = access;
    this.resource = access.resource();
    this.reads = access.reads();
    this.writes = access.writes();
    Table table = access.table();
    this.rowOf = table != null && access.prefix().size() == table.primary().width() ? table : null;
    this.parts = access.prefix().stream().map(Access.Part::value).toArray(Expr[]::new);
    this.kinds = access.prefix().stream().map(Access.Part::kind).toArray(TypeKind[]::new);
  }

  public Access access() {
    return access;
  }

  public int depth() {
    return parts.length;
  }

  /**
   * Writes the hash of each prefix, shortest first, and returns how many there are. A part that
   * fails ends the key; the call meets the same error if it gets that far.
   */
  public int bind(Frame frame, long[] hashes, int offset) {
    long hash = 0;
    int depth = 0;
    try {
      for (; depth < parts.length; depth++) {
        hash = ValueHash.extend(hash, ValueHash.of(parts[depth].eval(frame), kinds[depth]));
        hashes[offset + depth] = hash;
      }
      return depth;
    } catch (DbException widened) {
      return depth;
    }
  }
}
