package io.dgcc.parser;

import io.dgcc.parser.ast.ColumnDefinition;
import io.dgcc.parser.ast.Constraint;
import io.dgcc.parser.ast.Ddl;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Reads what follows {@code CREATE TABLE} and {@code CREATE INDEX}. */
final class TableReader extends DdlClauses {
  TableReader(DdlClauses outer) {
    super(outer);
  }

  /** Reads a table. {@code local} is absent unless it is temporary. */
  Ddl.CreateTable table(SqlParserPos pos, boolean ifNotExists, @Nullable Boolean local) {
    SqlIdentifier name = qualifiedName();
    TableOptionsReader options = new TableOptionsReader(this);
    options.comment = commentClause();
    List<ColumnDefinition> columns = new ArrayList<>();
    List<Constraint> constraints = new ArrayList<>();
    in.refuse("CREATE TABLE with LIKE", "LIKE");
    if (in.at("(") && !in.accept("(", ")")) {
      elements(columns, constraints, true);
    }
    options.all();
    Long start = options.autoIncrement;
    if (start != null) {
      columns.replaceAll(column -> startingWith(column, start));
    }
    Ddl.Temporary temporary = local == null ? null : temporary(local);
    in.accept("NOT", "PERSISTENT");
    SqlNode query = in.accept("AS") ? query() : null;
    boolean withData =
        query == null || in.accept("WITH", "DATA") || !in.accept("WITH", "NO", "DATA");
    return new Ddl.CreateTable(
        pos, ifNotExists, name, columns, constraints, query, withData, options.comment, temporary);
  }

  private Ddl.Temporary temporary(boolean local) {
    Ddl.OnCommit onCommit =
        in.accept("ON", "COMMIT")
            ? in.acceptConstant(Ddl.OnCommit.values())
            : Ddl.OnCommit.PRESERVE_ROWS;
    if (onCommit == null) {
      throw in.unexpected("DROP, DELETE ROWS or PRESERVE ROWS");
    }
    in.accept("NOT", "LOGGED");
    in.accept("NOT", "PERSISTENT");
    return new Ddl.Temporary(local, onCommit, in.accept("TRANSACTIONAL"));
  }

  private static ColumnDefinition startingWith(ColumnDefinition column, long start) {
    ColumnDefinition.Identity identity = column.identity();
    return identity == null
        ? column
        : column.withIdentity(
            new ColumnDefinition.Identity(
                identity.always(),
                identity.followsInserts(),
                identity.options().startingWith(start)));
  }

  /** Reads columns and constraints in parentheses into the two lists. */
  void elements(
      List<ColumnDefinition> columns, List<Constraint> constraints, boolean typesOptional) {
    ConstraintReader reader = new ConstraintReader(this);
    in.expect("(");
    in.refuse("CREATE TABLE with LIKE", "LIKE");
    do {
      if (reader.atTableConstraint()) {
        constraints.add(reader.tableConstraint());
      } else {
        columns.add(new ColumnReader(this, name(), constraints).definition(typesOptional));
      }
    } while (in.accept(","));
    if (!in.accept(")")) {
      throw in.unexpected("a comma or )");
    }
  }

  Ddl index(SqlParserPos pos, boolean ifNotExists, Constraint.@Nullable Nulls unique) {
    ConstraintReader reader = new ConstraintReader(this);
    SqlIdentifier name = in.at("ON") ? null : qualifiedName();
    reader.skipMethod();
    in.expect("ON");
    SqlIdentifier table = qualifiedName();
    String comment = commentClause();
    List<Constraint.KeyColumn> columns = reader.keyColumns();
    List<Constraint.KeyColumn> included = in.accept("INCLUDE") ? reader.keyColumns() : List.of();
    Constraint.Nulls nulls = unique != null && in.at("NULLS") ? reader.nullsDistinct() : unique;
    skipStorageParameters();
    in.refuse("A partial index", "WHERE");
    return new Ddl.CreateIndex(
        pos,
        ifNotExists,
        table,
        new Constraint.Index(pos, name, comment, columns, nulls, included));
  }
}
