package io.dgcc.planner.postgres;

import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.Definition;
import io.dgcc.storage.schema.DomainSpec;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.schema.TriggerSpec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that has an OID. Its names are as dgcc stores them. */
sealed interface PgObject {
  long oid();

  /** The catalogue table that lists objects of its kind. */
  String home();

  /** Its name, with its schema if it is in one; else with the empty string. */
  QualifiedName name();

  @Nullable String comment();

  record Schema(long oid, QualifiedName name, @Nullable String comment) implements PgObject {
    @Override
    public String home() {
      return "pg_namespace";
    }
  }

  record Role(long oid, QualifiedName name, boolean login, boolean admin) implements PgObject {
    @Override
    public String home() {
      return "pg_authid";
    }

    @Override
    public @Nullable String comment() {
      return null;
    }
  }

  /**
   * A table, a view, a sequence or an index.
   *
   * @param kind its letter in {@code pg_class}
   * @param table the table that it is, or is an index of; null for one of the system's
   */
  record Relation(
      long oid,
      QualifiedName name,
      char kind,
      List<Column> columns,
      @Nullable String comment,
      @Nullable TableSpec table,
      @Nullable IndexSpec index)
      implements PgObject {
    @Override
    public String home() {
      return "pg_class";
    }
  }

  /**
   * A constraint of a table or of a domain.
   *
   * @param kind its letter in {@code pg_constraint}
   * @param owner the OID of its table or domain
   * @param index that of the index of a key
   */
  record Constraint(
      long oid,
      QualifiedName name,
      char kind,
      long owner,
      List<String> columns,
      long index,
      @Nullable ForeignKey reference,
      TableSpec.@Nullable Check check,
      @Nullable String comment)
      implements PgObject {
    @Override
    public String home() {
      return "pg_constraint";
    }
  }

  /** A routine or a trigger. */
  record Code(long oid, QualifiedName name, Definition definition, @Nullable String comment)
      implements PgObject {
    @Override
    public String home() {
      return definition instanceof TriggerSpec ? "pg_trigger" : "pg_proc";
    }
  }

  record Domain(long oid, QualifiedName name, DomainSpec spec, @Nullable String comment)
      implements PgObject {
    @Override
    public String home() {
      return "pg_type";
    }
  }
}
