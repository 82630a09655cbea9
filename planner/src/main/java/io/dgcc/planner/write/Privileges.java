package io.dgcc.planner.write;

import com.google.common.collect.Lists;
import io.dgcc.parser.ast.Dml;
import io.dgcc.storage.rights.Privilege;
import io.dgcc.storage.schema.Column;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;

/**
 * What a write asks of its own table. Its constraints, actions and triggers ask nothing more of its
 * user.
 */
final class Privileges {
  private Privileges() {}

  static Set<Privilege> of(Dml write, Target target) {
    Set<Privilege> needed = EnumSet.noneOf(Privilege.class);
    boolean reads = target.reportsRows;
    if (write instanceof Dml.Insert insert) {
      needed.add(Privilege.INSERT);
      if (insert.conflict() != null && !insert.conflict().assignments().isEmpty()) {
        needed.add(Privilege.UPDATE);
        reads = true;
      }
    } else if (write instanceof Dml.Update update) {
      needed.add(Privilege.UPDATE);
      reads |=
          reads(update.search())
              || update.assignments().stream().anyMatch(assignment -> reads(assignment, target));
    } else if (write instanceof Dml.Delete delete) {
      needed.add(Privilege.DELETE);
      reads |= reads(delete.search());
    } else if (write instanceof Dml.Merge merge) {
      merge.clauses().forEach(when -> needed.add(of(when)));
      reads = true;
    } else {
      needed.addAll(List.of(Privilege.INSERT, Privilege.UPDATE));
      reads = true;
    }
    if (reads) {
      needed.add(Privilege.SELECT);
    }
    return needed;
  }

  private static Privilege of(Dml.When when) {
    if (when instanceof Dml.WhenInsert) {
      return Privilege.INSERT;
    } else if (when instanceof Dml.WhenUpdate) {
      return Privilege.UPDATE;
    }
    return when instanceof Dml.WhenDelete ? Privilege.DELETE : Privilege.SELECT;
  }

  private static boolean reads(Dml.Search search) {
    return search.where() != null || search.from() != null || !search.order().isEmpty();
  }

  /** Whether a new value may be made from the row. */
  private static boolean reads(Dml.Assignment assignment, Target target) {
    Set<String> columns = Set.copyOf(Lists.transform(target.seenColumns(), Column::name));
    return !assignment.subscripts().isEmpty()
        || SyntaxTree.nodes(List.of(assignment.value()))
            .anyMatch(
                node ->
                    node.isA(SqlKind.QUERY)
                        || (node instanceof SqlIdentifier name
                            && columns.contains(Names.last(name))));
  }
}
