package io.dgcc.storage.schema;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table as declared.
 *
 * @param indexes every index but the primary key's
 * @param remarks the comments on its indexes and constraints
 */
public record TableSpec(
    QualifiedName name,
    ImmutableList<Column> columns,
    @Nullable IndexSpec primaryKey,
    ImmutableList<IndexSpec> indexes,
    ImmutableList<Check> checks,
    ImmutableList<ForeignKey> foreignKeys,
    @Nullable String comment,
    ImmutableMap<Member, String> remarks,
    boolean temporary) {

  public TableSpec(
      QualifiedName name,
      ImmutableList<Column> columns,
      @Nullable IndexSpec primaryKey,
      ImmutableList<IndexSpec> indexes,
      ImmutableList<Check> checks,
      ImmutableList<ForeignKey> foreignKeys,
      @Nullable String comment) {
    this(
        name, columns, primaryKey, indexes, checks, foreignKeys, comment, ImmutableMap.of(), false);
  }

  /**
   * A CHECK constraint, with the columns that it reads.
   *
   * @param unchecked whether older rows may break it
   */
  public record Check(String name, String sql, ImmutableList<String> columns, boolean unchecked) {}

  /** The name of a constraint or of an index. Each kind has its own names in a schema. */
  public record Member(boolean constraint, String name) {}

  /** The place of a column, from 0, or -1 if the table has none of that name. */
  public int indexOf(String column) {
    return Iterables.indexOf(columns, candidate -> candidate.name().equals(column));
  }

  /** The place of the first identity column, or -1. */
  public int identityColumn() {
    return Iterables.indexOf(columns, column -> column.identity() != null);
  }

  public int[] indexesOf(List<String> names) {
    return names.stream().mapToInt(this::indexOf).toArray();
  }

  /** The primary key's index, if there is one, and then the others. */
  public ImmutableList<IndexSpec> allIndexes() {
    return primaryKey == null
        ? indexes
        : ImmutableList.<IndexSpec>builder().add(primaryKey).addAll(indexes).build();
  }

  /** The index of the primary key or unique constraint on just these columns, in any order. */
  public @Nullable IndexSpec keyOn(List<String> names) {
    return allIndexes().stream()
        .filter(
            index ->
                index.isKey()
                    && index.parts().size() == names.size()
                    && names.containsAll(index.columns()))
        .findFirst()
        .orElse(null);
  }

  public TableSpec withRemarks(Map<Member, String> changed) {
    return new TableSpec(
        name,
        columns,
        primaryKey,
        indexes,
        checks,
        foreignKeys,
        comment,
        ImmutableMap.copyOf(changed),
        temporary);
  }

  /** The names of the primary key, unique constraints, checks and foreign keys, in that order. */
  public List<String> constraintNames() {
    List<String> names = new ArrayList<>();
    for (IndexSpec index : allIndexes()) {
      if (index.isKey()) {
        names.add(requireNonNull(index.constraint()));
      }
    }
    checks.forEach(check -> names.add(check.name()));
    foreignKeys.forEach(key -> names.add(key.name()));
    return names;
  }

  public boolean has(Member member) {
    return member.constraint()
        ? constraintNames().contains(member.name())
        : Iterables.any(allIndexes(), index -> index.name().equals(member.name()));
  }

  /** The checks that its rows must pass: those of its columns' domains, and then its own. */
  public List<Check> allChecks() {
    return Stream.concat(
            columns.stream().flatMap(column -> column.domainChecks().stream()), checks.stream())
        .toList();
  }

  /** The texts of its own defaults, computed columns and checks. */
  public Stream<String> expressions() {
    return Streams.concat(
        columns.stream().flatMap(column -> column.expressions().stream()),
        columns.stream().map(Column::computedSql).filter(Objects::nonNull),
        checks.stream().map(Check::sql));
  }

  /** The places of the columns that a star, and an insert that lists no columns, stand for. */
  public int[] visibleColumns() {
    return IntStream.range(0, columns.size())
        .filter(place -> columns.get(place).visible())
        .toArray();
  }

  /** The places of the identity columns whose counters follow the values that are inserted. */
  public int[] followedColumns() {
    return IntStream.range(0, columns.size())
        .filter(
            place -> {
              Column.Identity identity = columns.get(place).identity();
              return identity != null && identity.followsInserts();
            })
        .toArray();
  }
}
