package io.dgcc.engine.program;

import io.dgcc.engine.code.Term;
import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.key.Access;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.table.Prefetcher;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.value.ValueHash;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** A conflict key before its arguments are bound. Each part of its prefix is known by then. */
public final class KeyTemplate {
  private static final AtomicInteger SERIALS = new AtomicInteger();

  /** A number that tells it from the templates that were made just before and after. */
  public final int serial = SERIALS.incrementAndGet();

  private final Access access;
  public final long resource;
  public final long reads;
  public final long writes;

  /** What to fetch ahead, if the key names one row. */
  final Prefetcher.@Nullable Target row;

  private final Expr[] parts;
  private final TypeKind[] kinds;

  public KeyTemplate(Access access) {
    this.access = access;
    this.resource = access.resource();
    this.reads = access.reads();
    this.writes = access.writes();
    Table table = access.table();
    this.row =
        table != null && access.prefix().size() == table.primary().width()
            ? new Prefetcher.Target(table, reads, writes)
            : null;
    this.parts = access.prefix().stream().map(Access.Part::value).toArray(Expr[]::new);
    this.kinds = access.prefix().stream().map(Access.Part::kind).toArray(TypeKind[]::new);
  }

  public Access access() {
    return access;
  }

  /** Adds the key. A part that fails ends it; the call meets the same error if it gets that far. */
  public void bind(Frame frame, BoundKeys keys) {
    try {
      for (int part = 0; part < parts.length; part++) {
        keys.part(ValueHash.of(parts[part].eval(frame), kinds[part]));
      }
    } catch (DbException | OutOfMemoryError | StackOverflowError widened) {
      // The parts so far are a prefix.
    }
    keys.end(this);
  }

  void compile(Code code, Term keys) {
    for (int part = 0; part < parts.length; part++) {
      Term hash =
          parts[part].type().kind().isInteger()
              ? code.call(Unboxed.class, "hash", code.integer(parts[part]))
              : code.call(ValueHash.class, "of", code.box(parts[part].compile(code)), kinds[part]);
      code.run(BoundKeys.class, "part", keys, hash);
    }
    code.run(BoundKeys.class, "end", keys, this);
  }
}
