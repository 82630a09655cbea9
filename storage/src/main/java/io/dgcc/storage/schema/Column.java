package io.dgcc.storage.schema;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import io.dgcc.storage.type.DataType;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table.
 *
 * @param defaultSql its own default, which hides its domain's
 * @param defaultOnNull whether the default, or the identity's next value, also replaces a NULL
 * @param onUpdateSql the value that the column takes when an update of its row does not set it
 * @param computedSql the expression over the row's ordinary columns whose value it stores
 * @param visible whether a star, and an insert that lists no columns, take it
 * @param domain the domain that it was declared with, as that is now
 */
public record Column(
    String name,
    DataType type,
    boolean nullable,
    @Nullable String defaultSql,
    boolean defaultOnNull,
    @Nullable String onUpdateSql,
    @Nullable Identity identity,
    @Nullable String comment,
    @Nullable String computedSql,
    boolean visible,
    @Nullable DomainSpec domain) {

  public static Column of(String name, DataType type, boolean nullable) {
    return new Column(name, type, nullable, null, false, null, null, null, null, true, null);
  }

  public Column withName(String changed) {
    return with(parts -> parts.name = changed);
  }

  public Column withType(DataType changed) {
    return with(parts -> parts.type = changed);
  }

  public Column withNullable(boolean changed) {
    return with(parts -> parts.nullable = changed);
  }

  public Column withDefault(@Nullable String changed) {
    return with(parts -> parts.defaultSql = changed);
  }

  public Column withDefaultOnNull(boolean changed) {
    return with(parts -> parts.defaultOnNull = changed);
  }

  public Column withOnUpdate(@Nullable String changed) {
    return with(parts -> parts.onUpdateSql = changed);
  }

  public Column withIdentity(@Nullable Identity changed) {
    return with(parts -> parts.identity = changed);
  }

  public Column withComment(@Nullable String changed) {
    return with(parts -> parts.comment = changed);
  }

  public Column withComputed(@Nullable String changed) {
    return with(parts -> parts.computedSql = changed);
  }

  public Column withVisible(boolean changed) {
    return with(parts -> parts.visible = changed);
  }

  public Column withDomain(@Nullable DomainSpec changed) {
    return with(parts -> parts.domain = changed);
  }

  public boolean isComputed() {
    return computedSql != null;
  }

  /** The default that a write uses: its own, or else its domain's. */
  public @Nullable String effectiveDefault() {
    return defaultSql != null || !inherits()
        ? defaultSql
        : requireNonNull(domain).value().effectiveDefault();
  }

  /** The ON UPDATE that a write uses: its own, or else its domain's. */
  public @Nullable String effectiveOnUpdate() {
    return onUpdateSql != null || !inherits()
        ? onUpdateSql
        : requireNonNull(domain).value().effectiveOnUpdate();
  }

  private boolean inherits() {
    return domain != null && identity == null && computedSql == null;
  }

  /** Its domain, that one's domain and so on. */
  public Stream<DomainSpec> domains() {
    return Stream.iterate(domain, Objects::nonNull, each -> each.value().domain());
  }

  /**
   * The checks of its domains as conditions on this column, those of the most basic domain first.
   */
  public List<TableSpec.Check> domainChecks() {
    if (domain == null) {
      return List.of();
    }
    return Lists.reverse(domains().toList()).stream()
        .flatMap(each -> each.checks().stream())
        .map(check -> check.on(name))
        .toList();
  }

  /** The text of its DEFAULT and its ON UPDATE, where it has them. */
  public List<String> expressions() {
    return Stream.concat(Stream.ofNullable(defaultSql), Stream.ofNullable(onUpdateSql)).toList();
  }

  /**
   * How an identity column gets its values.
   *
   * @param followsInserts whether a value given by hand moves the counter past it
   */
  public record Identity(Sequence counter, boolean always, boolean followsInserts) {}

  private Column with(Consumer<Parts> change) {
    Parts parts = new Parts(this);
    change.accept(parts);
    return new Column(
        parts.name,
        parts.type,
        parts.nullable,
        parts.defaultSql,
        parts.defaultOnNull,
        parts.onUpdateSql,
        parts.identity,
        parts.comment,
        parts.computedSql,
        parts.visible,
        parts.domain);
  }

  private static final class Parts {
    String name;
    DataType type;
    boolean nullable;
    @Nullable String defaultSql;
    boolean defaultOnNull;
    @Nullable String onUpdateSql;
    @Nullable Identity identity;
    @Nullable String comment;
    @Nullable String computedSql;
    boolean visible;
    @Nullable DomainSpec domain;

    Parts(Column column) {
      name = column.name;
      type = column.type;
      nullable = column.nullable;
      defaultSql = column.defaultSql;
      defaultOnNull = column.defaultOnNull;
      onUpdateSql = column.onUpdateSql;
      identity = column.identity;
      comment = column.comment;
      computedSql = column.computedSql;
      visible = column.visible;
      domain = column.domain;
    }
  }
}
