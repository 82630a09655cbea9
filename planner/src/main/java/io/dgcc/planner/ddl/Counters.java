package io.dgcc.planner.ddl;

import com.google.common.math.LongMath;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.parser.ast.SequenceOptions;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.type.DataType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sequences, and the options that they share with identity columns. */
final class Counters {

  private static final int LONG_DIGITS = 18;

  private Counters() {}

  static void create(CatalogDraft catalog, Ddl.CreateSequence create) {
    QualifiedName name = catalog.qualifyNew(create.name());
    if (!catalog.catalog().sequences().containsKey(name)) {
      catalog
          .edit()
          .sequences
          .put(
              name,
              define(
                  name.toString(),
                  typeOf(create.options(), DataType.BIGINT),
                  create.options(),
                  null));
    } else if (!create.ifNotExists()) {
      throw exists(name);
    }
  }

  static void alter(CatalogDraft catalog, Ddl.AlterSequence alter) {
    QualifiedName name = catalog.qualify(alter.name());
    if (!alter.ifExists() || catalog.catalog().sequences().containsKey(name)) {
      Sequence old = find(catalog, name);
      catalog
          .edit()
          .sequences
          .put(
              name,
              define(
                  name.toString(),
                  typeOf(alter.options(), old.options().type()),
                  alter.options(),
                  old));
      if (alter.options().type() != null) {
        Dependents.recheck(catalog, name);
      }
    }
  }

  static void rename(CatalogDraft catalog, Ddl.Rename rename) {
    QualifiedName old = catalog.qualify(rename.name());
    if (rename.ifExists() && !catalog.catalog().sequences().containsKey(old)) {
      return;
    }
    Sequence counter = find(catalog, old);
    QualifiedName name = catalog.renamed(old, rename.newName());
    if (catalog.catalog().sequences().containsKey(name)) {
      throw exists(name);
    }
    catalog.edit().sequences.remove(old);
    catalog
        .edit()
        .sequences
        .put(
            name,
            new Sequence(
                name.toString(),
                counter.options(),
                counter.position(),
                counter.comment(),
                counter));
    Dependents.requireUnused(catalog, old);
    Dependents.recheck(catalog, old);
  }

  private static DbException exists(QualifiedName name) {
    return SqlState.SEQUENCE_EXISTS.error("Sequence \"" + name + "\" already exists");
  }

  static Sequence find(CatalogDraft catalog, QualifiedName name) {
    Sequence sequence = catalog.catalog().sequences().get(name);
    if (sequence == null) {
      throw CatalogDraft.notFound(
          SqlState.SEQUENCE_NOT_FOUND, "Sequence", name, catalog.catalog().sequences());
    }
    return sequence;
  }

  private static DataType typeOf(SequenceOptions options, DataType otherwise) {
    return options.type() == null ? otherwise : SqlText.type(options.type());
  }

  /** A new counter. What is not given stays as it is in {@code old}, or else takes its default. */
  static Sequence define(
      String label, DataType type, SequenceOptions given, @Nullable Sequence old) {
    Sequence.Options options = options(type, given, old == null ? null : old.options());
    boolean goesOn = old != null && !given.restart() && !given.exhausted();
    long last = options.increment() > 0 ? options.maximum() : options.minimum();
    Sequence.Position from =
        old != null && goesOn
            ? old.position()
            : new Sequence.Position(
                Objects.requireNonNullElse(
                    given.restartWith(),
                    given.exhausted() && !given.restart() ? last : options.start()),
                given.exhausted());
    long least = options.minimum();
    long most = options.maximum();
    if (least >= most
        || Math.min(options.start(), from.next()) < least
        || Math.max(options.start(), from.next()) > most
        || options.increment() == 0
        || Long.compareUnsigned(Math.abs(options.increment()), most - least) > 0) {
      throw SqlState.INVALID_SEQUENCE_OPTIONS.error(
          "Sequence %s cannot start with %d, stand at %d and step by %d between %d and %d"
              .formatted(label, options.start(), from.next(), options.increment(), least, most));
    }
    Sequence counter =
        new Sequence(
            label,
            options,
            new Sequence.Position(from.next(), false),
            old == null ? null : old.comment(),
            old);
    if (from.exhausted()) {
      // It stands at the last value that it gave, beyond which the new options may leave room.
      counter.draw();
      counter.settle();
    }
    return counter;
  }

  private static Sequence.Options options(
      DataType type, SequenceOptions given, Sequence.@Nullable Options old) {
    long highest = highest(type);
    long lowest = lowest(type);
    long increment =
        Objects.requireNonNullElse(given.increment(), old == null ? 1 : old.increment());
    Long start = given.start() != null || old == null ? given.start() : Long.valueOf(old.start());
    long minimum = increment > 0 ? Math.min(1, start == null ? 1 : start) : lowest;
    long maximum = increment > 0 ? highest : Math.max(-1, start == null ? -1 : start);
    if (old != null) {
      // A bound that was only the old type's follows the new type.
      minimum =
          given.noMin() ? minimum : old.minimum() == lowest(old.type()) ? lowest : old.minimum();
      maximum =
          given.noMax() ? maximum : old.maximum() == highest(old.type()) ? highest : old.maximum();
    }
    minimum = Math.max(lowest, Objects.requireNonNullElse(given.min(), minimum));
    maximum = Math.min(highest, Objects.requireNonNullElse(given.max(), maximum));
    boolean cycle = Objects.requireNonNullElse(given.cycle(), old != null && old.cycle());
    return new Sequence.Options(
        type,
        Objects.requireNonNullElse(start, increment > 0 ? minimum : maximum),
        increment,
        minimum,
        maximum,
        cycle,
        Math.max(
            1,
            Objects.requireNonNullElse(
                given.cache(), old == null ? Sequence.Options.DEFAULT_CACHE : old.cache())));
  }

  private static long lowest(DataType type) {
    return -highest(type) - (type.kind().isInteger() ? 1 : 0);
  }

  /** The highest whole number up to which a type holds them all. */
  private static long highest(DataType type) {
    int digits = type.precision() - type.scale();
    return switch (type.kind()) {
      case TINYINT, SMALLINT, INTEGER, BIGINT -> Long.MAX_VALUE >> (Long.SIZE - type.precision());
      case REAL, DOUBLE -> 1L << type.precision();
      case DECIMAL, DECFLOAT ->
          digits > LONG_DIGITS ? Long.MAX_VALUE : LongMath.pow(10, Math.max(digits, 0)) - 1;
      default ->
          throw SqlState.WRONG_OPERAND_TYPE.error(
              "A sequence or an identity column needs a numeric type, not " + type);
    };
  }
}
