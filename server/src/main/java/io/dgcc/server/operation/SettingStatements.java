package io.dgcc.server.operation;

import com.google.common.base.Ascii;
import io.dgcc.engine.call.Haste;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.planner.postgres.PgNames;
import io.dgcc.server.backend.Backend;
import io.dgcc.server.backend.Cursor;
import io.dgcc.server.backend.Operation;
import io.dgcc.server.backend.Result;
import io.dgcc.server.backend.Task;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.dialect.PgToken;
import io.dgcc.server.format.Decoder;
import io.dgcc.server.message.PgState;
import io.dgcc.server.setting.Settings;
import io.dgcc.server.syntax.Words;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * SET, RESET, SHOW and DISCARD. A name that PostgreSQL does not have goes to dgcc's own statement.
 */
final class SettingStatements {
  private static final String PATH = "search_path";

  private SettingStatements() {}

  static Operation set(PgStatement text, Backend backend) {
    Words in = new Words(text, 1);
    boolean local = !in.take("SESSION") && in.take("LOCAL");
    if (in.take("ROLE") || in.take("AUTHORIZATION") || in.take("SESSION", "AUTHORIZATION")) {
      return sameUser(in, backend);
    } else if (in.is("CONSTRAINTS")) {
      throw DbException.unsupported("SET CONSTRAINTS");
    }
    String name = in.take("SCHEMA") ? PATH : in.take("NAMES") ? "client_encoding" : name(in);
    if (!Settings.isKnown(name)) {
      return Operations.plain(text, backend);
    } else if (!in.take("TO")) {
      in.take("=");
    }
    String value =
        in.take("DEFAULT") || in.take("LOCAL")
            ? null
            : name.equals("timezone") && in.take("INTERVAL")
                ? offset(in)
                : value(in, name.equals(PATH));
    in.expectEnd();
    return (arguments, alone) -> {
      if (!alone) {
        backend.block.enter();
      } else if (local && !backend.block.isEntered()) {
        backend.warn(PgState.NO_TRANSACTION, "SET LOCAL does nothing outside a transaction");
      }
      backend.settings.set(name, value, local);
      return Task.done(Result.of("SET"));
    };
  }

  /** Tools that may have changed the user set it back. */
  private static Operation sameUser(Words in, Backend backend) {
    if (!in.take("TO")) {
      in.take("=");
    }
    String user = in.take("DEFAULT") ? "none" : value(in, false);
    in.expectEnd();
    if (!user.equals("none") && !user.equals(PgNames.swap(backend.client.user()))) {
      throw DbException.unsupported("Taking the role of another user");
    }
    return Operations.doing("SET", () -> {});
  }

  /** An interval counts east of Greenwich, and a zone's name west. */
  private static String offset(Words in) {
    String east = in.string().strip();
    if (!in.take("HOUR", "TO", "MINUTE")) {
      in.take("HOUR");
    }
    return east.startsWith("-") ? "UTC+" + east.substring(1) : "UTC-" + east.replace("+", "");
  }

  private static String name(Words in) {
    if (in.take("TIME", "ZONE")) {
      return "timezone";
    } else if (in.take("SESSION", "AUTHORIZATION")) {
      return "session_authorization";
    }
    return in.isName() ? Ascii.toLowerCase(String.join(".", in.names())) : "";
  }

  /** With {@code ofNames}, each item is a name, however it was written. */
  private static String value(Words in, boolean ofNames) {
    StringJoiner items = new StringJoiner(", ");
    do {
      String sign = in.take("-") ? "-" : in.take("+") ? "+" : "";
      if (in.is(PgToken.Kind.SYMBOL) || in.is(PgToken.Kind.PARAMETER)) {
        throw in.expected("a value");
      }
      String item = in.isName() ? PgNames.swap(in.name()) : sign + in.next("a value").value();
      items.add(ofNames && !item.matches("[a-z_][a-z0-9_]*") ? QualifiedName.quote(item) : item);
    } while (in.take(","));
    return items.toString();
  }

  static Operation reset(PgStatement text, Backend backend) {
    Words in = new Words(text, 1);
    String name = in.take("TRANSACTION", "ISOLATION", "LEVEL") ? "transaction_isolation" : name(in);
    in.expectEnd();
    return Operations.doing(
        "RESET",
        () -> {
          switch (name) {
            case "all" -> backend.settings.resetAll();
            // Neither can have been set.
            case "role", "session_authorization" -> {}
            default -> backend.settings.set(name, null, false);
          }
        });
  }

  static Operation show(PgStatement text, Backend backend) {
    Words in = new Words(text, 1);
    String name = in.take("TRANSACTION", "ISOLATION", "LEVEL") ? "transaction_isolation" : name(in);
    if (name.equals("all") && in.atEnd()) {
      return new Listing(
          columns("name", "setting", "description"),
          () -> {
            List<@Nullable Object[]> rows = new ArrayList<>();
            backend
                .settings
                .all()
                .forEach((label, value) -> rows.add(new Object[] {label, value, ""}));
            return rows;
          });
    } else if (!Settings.isKnown(name)) {
      try {
        Operation own = Operations.plain(text, backend);
        own.columns(List.of());
        return own;
      } catch (DbException notDgccsEither) {
        throw in.atEnd() && !name.isEmpty()
            ? SqlState.UNKNOWN_SETTING.error("There is no parameter " + name)
            : notDgccsEither;
      }
    }
    in.expectEnd();
    return new Listing(
        columns(Settings.labelOf(name)),
        () -> List.<@Nullable Object[]>of(new Object[] {backend.settings.get(name)}));
  }

  private static List<ResultColumn> columns(String... labels) {
    return Stream.of(labels)
        .map(label -> ResultColumn.of(PgNames.swap(label), DataType.VARCHAR))
        .toList();
  }

  private record Listing(List<ResultColumn> columns, Supplier<List<@Nullable Object[]>> rows)
      implements Operation {
    @Override
    public List<ResultColumn> columns(List<Decoder> parameters) {
      return columns;
    }

    @Override
    public Task begin(@Nullable Object[] arguments, boolean alone) {
      return Task.done(Result.of("SHOW", false, new Cursor(columns, rows.get())));
    }
  }

  static Operation discard(PgStatement text, Backend backend) {
    Words in = new Words(text, 1);
    String what = in.take("TEMPORARY") ? "TEMP" : in.name();
    in.expectEnd();
    return switch (what) {
      case "ALL" -> Operations.doing("DISCARD ALL", () -> discardAll(backend));
      case "TEMP" -> Operations.doing("DISCARD TEMP", () -> discardTemporary(backend));
      case "SEQUENCES" ->
          Operations.doing("DISCARD SEQUENCES", backend.client.session()::forgetDraws);
      // A plan is made again whenever it might be out of date.
      case "PLANS" -> Operations.doing("DISCARD PLANS", () -> {});
      default ->
          throw SqlState.SYNTAX_ERROR.error(
              "Syntax error: DISCARD takes ALL, PLANS, SEQUENCES or TEMP");
    };
  }

  private static void discardTemporary(Backend backend) {
    if (backend.block.isEntered()) {
      throw PgState.IN_TRANSACTION.error("DISCARD cannot run inside a transaction");
    }
    Haste.check();
    backend.client.discard();
  }

  private static void discardAll(Backend backend) {
    discardTemporary(backend);
    backend.client.session().forgetDraws();
    backend.names.closePortals();
    backend.names.closeStatements();
    backend.settings.resetAll();
    backend.locks().close();
  }
}
