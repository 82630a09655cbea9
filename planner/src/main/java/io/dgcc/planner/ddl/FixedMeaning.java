package io.dgcc.planner.ddl;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import io.dgcc.parser.ast.NarrowedTable;
import io.dgcc.planner.routine.Routines;
import io.dgcc.planner.scope.SeenColumns;
import io.dgcc.planner.text.TextEdits;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.Definition;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.ViewSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what a view or a routine means when the columns of what it names change.
 *
 * <p>The text is read before and after the change. If the readings differ, each name of a changed
 * table or view gets a {@code USE COLUMNS} that shows the columns as they were. After a column
 * AMOUNT is added, {@code UPDATE account SET balance = balance - amount} thus becomes {@code UPDATE
 * account USE COLUMNS ("ID", "BALANCE") SET ...}. The meaning is all in the text, so a checkpoint
 * or a dump keeps it.
 */
final class FixedMeaning {
  private final Routines old;
  private final Routines changed;
  private final Definition definition;
  private final Reading before;

  /** The former names of renamed columns that the text sees. */
  private final Set<String> renamed = new HashSet<>();

  FixedMeaning(Routines old, Routines changed, Definition definition) {
    this.old = old;
    this.changed = changed;
    this.definition = definition;
    this.before = Reading.of(old, definition);
  }

  /** The definition for the changed catalogue. It throws if none can mean the same. */
  Definition kept() {
    Definition following = followingReplacedViews();
    if (following != null) {
      return following;
    }
    Definition loose = rewritten(false);
    Definition pinned = rewritten(true);
    if (!loose.equals(pinned)) {
      Reading after = attempt(loose);
      if (after != null && after.meanings().sameAs(before.meanings())) {
        return after.typed(loose);
      } else if (after != null) {
        refuseRenamedResult(after);
      }
    }
    Reading after = Reading.of(changed, pinned);
    if (!after.meanings().keeps(before.meanings())
        || after.columns().size() != before.columns().size()) {
      throw SqlState.COLUMN_NOT_FOUND.error(
          "A column that its names, stars or joins stand for would be gone");
    }
    return after.typed(pinned);
  }

  /**
   * A view that is replaced by one with other names cannot be seen as it was, so stars and places
   * take its new columns. Null if there is no such view, or if a name or a join would change.
   */
  private @Nullable Definition followingReplacedViews() {
    TextEdits edits = new TextEdits(definition.sql());
    boolean replaced = false;
    for (Map.Entry<SqlIdentifier, QualifiedName> use : before.meanings().relations().entrySet()) {
      if (hasOtherNames(use.getKey(), use.getValue())) {
        replaced = true;
        if (use.getKey() instanceof NarrowedTable narrowed) {
          edits.replace(narrowed.clause(), "");
        }
      }
    }
    Definition following = definition.with(edits.result().strip(), definition.order());
    Reading after = replaced ? attempt(following) : null;
    return after != null
            && after.meanings().keepsNames(before.meanings())
            && after.labels().equals(before.labels())
        ? after.typed(following)
        : null;
  }

  /** Whether a view has both lost a column that is seen here and gained another. */
  private boolean hasOtherNames(SqlIdentifier written, QualifiedName name) {
    List<String> was = requireNonNull(columns(old.catalog(), name));
    List<String> now = columns(changed.catalog(), name);
    return now != null
        && old.catalog().views().containsKey(name)
        && !was.containsAll(now)
        && !now.containsAll(Lists.transform(SeenColumns.of(written, was).places(), was::get));
  }

  /** The reading, or null if it fails. Renaming a column that the text spells is refused. */
  private @Nullable Reading attempt(Definition loose) {
    try {
      return Reading.of(changed, loose);
    } catch (DbException failure) {
      if (!renamed.isEmpty() && failure.is(SqlState.COLUMN_NOT_FOUND)) {
        throw failure;
      }
      return null;
    }
  }

  private void refuseRenamedResult(Reading after) {
    for (String column : renamed) {
      if (before.labels().contains(column) && !after.labels().contains(column)) {
        throw SqlState.COLUMN_NOT_FOUND.error("It selects column \"" + column + "\"");
      }
    }
  }

  /**
   * The text with its lists of columns brought up to date.
   *
   * @param pin whether new columns and new names are to stay unseen
   */
  private Definition rewritten(boolean pin) {
    TextEdits edits = new TextEdits(definition.sql());
    before
        .meanings()
        .relations()
        .forEach(
            (written, name) -> {
              List<String> was = requireNonNull(columns(old.catalog(), name));
              List<String> now = columns(changed.catalog(), name);
              if (now == null || now.equals(was)) {
                return;
              }
              // One ALTER TABLE adds, drops or renames, and never does two of these.
              boolean renaming =
                  now.size() == was.size() && old.catalog().tables().containsKey(name);
              String clause = clause(SeenColumns.of(written, was), was, now, renaming, pin);
              if (written instanceof NarrowedTable narrowed) {
                edits.replace(narrowed.clause(), clause);
              } else if (pin) {
                edits.insertAfter(written.getParserPosition(), " " + clause);
              }
            });
    return definition.with(edits.result(), definition.order());
  }

  private String clause(
      SeenColumns seen, List<String> was, List<String> now, boolean renaming, boolean pin) {
    StringJoiner clause = new StringJoiner(", ", "USE COLUMNS (", ")");
    Set<String> remaining = Set.copyOf(now);
    for (int i = 0; i < seen.names().size(); i++) {
      int place = seen.places().get(i);
      String column = (renaming ? now : was).get(place);
      String as = seen.names().get(i);
      if (as.equals(was.get(place)) && !as.equals(column)) {
        renamed.add(as);
        as = pin ? as : column;
      }
      if (remaining.contains(column)) {
        clause.add(
            QualifiedName.quote(column)
                + (as.equals(column) ? "" : " AS " + QualifiedName.quote(as)));
      }
    }
    return clause.toString();
  }

  private static @Nullable List<String> columns(Catalog catalog, QualifiedName name) {
    Table table = catalog.tables().get(name);
    ViewSpec view = catalog.views().get(name);
    List<Column> columns =
        table != null ? table.spec().columns() : view != null ? view.columns() : null;
    return columns == null ? null : Lists.transform(columns, Column::name);
  }
}
