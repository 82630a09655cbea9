package io.dgcc.storage.rights;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableSet;
import io.dgcc.storage.schema.QualifiedName;

/** Something on which privileges are granted. A schema has its name in both parts. */
public record Securable(Kind kind, QualifiedName name) implements Comparable<Securable> {
  /** A kind of object, with the privileges that it can have. A view counts as a table. */
  public enum Kind {
    TABLE(Privilege.SELECT, Privilege.INSERT, Privilege.UPDATE, Privilege.DELETE),
    ROUTINE(Privilege.EXECUTE),
    SEQUENCE(Privilege.USAGE),
    SCHEMA(Privilege.values());

    private final ImmutableSet<Privilege> privileges;

    Kind(Privilege... privileges) {
      this.privileges = ImmutableSet.copyOf(privileges);
    }

    public ImmutableSet<Privilege> privileges() {
      return privileges;
    }
  }

  public static Securable schema(String name) {
    return new Securable(Kind.SCHEMA, new QualifiedName(name, name));
  }

  /** The object of this name on which a privilege is used. */
  public static Securable of(Privilege privilege, QualifiedName name) {
    return switch (privilege) {
      case SELECT, INSERT, UPDATE, DELETE -> new Securable(Kind.TABLE, name);
      case EXECUTE -> new Securable(Kind.ROUTINE, name);
      case USAGE -> new Securable(Kind.SEQUENCE, name);
      case CREATE -> schema(name.schema());
    };
  }

  @Override
  public int compareTo(Securable other) {
    return kind != other.kind ? kind.compareTo(other.kind) : name.compareTo(other.name);
  }

  public String toSql() {
    return kind + " " + (kind == Kind.SCHEMA ? QualifiedName.quote(name.name()) : name.toSql());
  }

  @Override
  public String toString() {
    return Ascii.toLowerCase(kind.name()) + " " + (kind == Kind.SCHEMA ? name.name() : name);
  }
}
