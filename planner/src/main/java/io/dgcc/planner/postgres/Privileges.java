package io.dgcc.planner.postgres;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.dgcc.engine.expr.Expr;
import io.dgcc.storage.rights.Privilege;
import io.dgcc.storage.rights.Rights;
import io.dgcc.storage.rights.Securable;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.DataType;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Grants as PostgreSQL lists them, and its functions that ask about them. */
final class Privileges {
  private static final ImmutableMap<Privilege, Character> LETTERS =
      ImmutableMap.<Privilege, Character>builder()
          .put(Privilege.INSERT, 'a')
          .put(Privilege.SELECT, 'r')
          .put(Privilege.UPDATE, 'w')
          .put(Privilege.DELETE, 'd')
          .put(Privilege.EXECUTE, 'X')
          .put(Privilege.USAGE, 'U')
          .put(Privilege.CREATE, 'C')
          .build();

  private Privileges() {}

  /** Entries such as {@code teller=rw/dgcc}; null if nothing has been granted. */
  static @Nullable List<String> list(Inventory in, Securable object) {
    ImmutableSetMultimap<String, Privilege> grants = in.catalog.rights().on(object);
    if (grants.isEmpty()) {
      return null;
    }
    List<String> entries =
        Lists.newArrayList(entry(Inventory.OWNER_NAME, object.kind().privileges()));
    grants.asMap().forEach((grantee, held) -> entries.add(entry(grantee, held)));
    return entries;
  }

  private static String entry(String grantee, Collection<Privilege> held) {
    StringBuilder text =
        new StringBuilder(grantee.equals(Rights.EVERYONE) ? "" : PgNames.toSql(grantee));
    text.append('=');
    Maps.filterKeys(LETTERS, held::contains).values().forEach(text::append);
    return text.append('/').append(PgNames.toSql(Inventory.OWNER_NAME)).toString();
  }

  static void addTo(Library library) {
    library.add(
        "HAS_TABLE_PRIVILEGE HAS_ANY_COLUMN_PRIVILEGE HAS_SEQUENCE_PRIVILEGE",
        2,
        3,
        call -> has(call, PgType.REGCLASS, 1));
    library.add("HAS_COLUMN_PRIVILEGE", 3, 4, call -> has(call, PgType.REGCLASS, 2));
    library.add("HAS_FUNCTION_PRIVILEGE", 2, 3, call -> has(call, PgType.REGPROCEDURE, 1));
    library.add("HAS_SCHEMA_PRIVILEGE", 2, 3, call -> has(call, PgType.REGNAMESPACE, 1));
    library.add("HAS_TYPE_PRIVILEGE", 2, 3, call -> has(call, PgType.REGTYPE, 1));
    library.add("PG_HAS_ROLE", 2, 3, call -> has(call, PgType.REGROLE, 1));
    library.add("HAS_DATABASE_PRIVILEGE", 2, 3, call -> has(call, null, 1));
  }

  /**
   * A function of a user, who may be left out, an object, and privileges of which any will do.
   *
   * @param kind null for the database
   * @param parts the arguments that name the object
   */
  private static Expr has(Call call, @Nullable PgType kind, int parts) {
    boolean ofOther = call.size() > parts + 1;
    Expr object = call.argument(ofOther ? 1 : 0);
    return call.with(
            ofOther ? role(call, call.argument(0)) : call.argument(call.size() - 1),
            kind == null
                ? object
                : kind == PgType.REGROLE ? role(call, object) : References.cast(call, object, kind),
            call.argument(call.size() - 1))
        .strict(
            DataType.BOOLEAN,
            a -> {
              Inventory in = call.inventory();
              // Stored text has no user of its own, and asks about whoever runs it.
              String user =
                  ofOther
                      ? in.get(PgObject.Role.class, a.bigint(0))
                          .map(role -> role.name().name())
                          .orElse("")
                      : Objects.requireNonNullElse(
                          call.standpoint().user(), a.frame().profile().user());
              PgObject found =
                  kind == null ? null : in.get(PgObject.class, a.bigint(1)).orElse(null);
              if (found == null && kind != null && kind != PgType.REGTYPE) {
                return null;
              }
              return Splitter.on(',')
                  .trimResults()
                  .splitToList(a.text(2).toUpperCase(Locale.ROOT))
                  .stream()
                  .anyMatch(privilege -> allows(in.catalog.rights(), user, found, privilege));
            });
  }

  /** Where a function takes a role, it takes its name as it is, and not as SQL. */
  private static Expr role(Call call, Expr role) {
    Expr quoted = call.with(role).strict(DataType.VARCHAR, a -> QualifiedName.quote(a.text(0)));
    return References.cast(call, role.type().kind().isText() ? quoted : role, PgType.REGROLE);
  }

  private static boolean allows(
      Rights rights, String user, @Nullable PgObject object, String wanted) {
    if (rights.isAdmin(user)) {
      return true;
    } else if (object == null) {
      return Set.of("CONNECT", "USAGE", "TEMP", "TEMPORARY").contains(wanted);
    }
    QualifiedName name = object.name();
    if (object instanceof PgObject.Role) {
      return rights.accounts().containsKey(user)
          && Iterables.contains(rights.reach(user), name.name());
    } else if (object instanceof PgObject.Schema) {
      return wanted.equals("USAGE")
          || (wanted.equals("CREATE")
              && rights.allows(
                  user, Privilege.CREATE, new QualifiedName(name.name(), name.name())));
    } else if (name.schema().equals(PgCatalog.SCHEMA)) {
      return wanted.equals("SELECT");
    }
    boolean alters = Set.of("TRUNCATE", "REFERENCES", "TRIGGER").contains(wanted);
    return QualifiedName.isTemporary(name.schema())
        || Arrays.stream(Privilege.values())
            .filter(
                privilege ->
                    alters ? privilege == Privilege.CREATE : privilege.name().equals(wanted))
            .anyMatch(privilege -> rights.allows(user, privilege, name));
  }
}
