package io.dgcc.storage.schema;

import com.google.common.collect.ImmutableList;
import io.dgcc.storage.type.DataType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A domain: a type with a name, a default and checks.
 *
 * @param value a column named VALUE, with the domain's type, default, comment and parent domain
 * @param checks its own, without its parent's
 */
public record DomainSpec(QualifiedName name, Column value, ImmutableList<Check> checks) {
  public static final String VALUE = "VALUE";

  /**
   * A check.
   *
   * @param around its text, cut at each VALUE
   */
  public record Check(String name, ImmutableList<String> around, @Nullable String comment) {
    public String sql() {
      return String.join(VALUE, around);
    }

    /** The same condition on a column. */
    public TableSpec.Check on(String column) {
      return new TableSpec.Check(
          name,
          String.join(QualifiedName.quote(column), around),
          around.size() > 1 ? ImmutableList.of(column) : ImmutableList.of(),
          true);
    }
  }

  public DataType type() {
    return value.type();
  }

  public DomainSpec withValue(Column changed) {
    return new DomainSpec(name, changed, checks);
  }

  public DomainSpec withChecks(List<Check> changed) {
    return new DomainSpec(name, value, ImmutableList.copyOf(changed));
  }

  /** A table whose one column is of this domain, so that its {@code allChecks} test a value. */
  public TableSpec asTable() {
    return new TableSpec(
        name,
        ImmutableList.of(Column.of(VALUE, type(), true).withDomain(this)),
        null,
        ImmutableList.of(),
        ImmutableList.of(),
        ImmutableList.of(),
        null);
  }
}
