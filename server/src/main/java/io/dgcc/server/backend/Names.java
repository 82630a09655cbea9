package io.dgcc.server.backend;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.server.host.Host;
import io.dgcc.server.host.Limit;
import io.dgcc.server.message.PgState;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Literals;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A connection's prepared statements and portals. A new one with no name replaces the last. */
public final class Names {
  private static final String RESULT_SET = "result_";

  private final Host host;
  private final Map<String, ParsedStatement> statements = new HashMap<>();
  private final Map<String, Portal> portals = new HashMap<>();
  private @Nullable ParsedStatement unnamedStatement;
  private @Nullable Portal unnamedPortal;
  private long namedBytes;
  private int resultSets;

  Names(Host host) {
    this.host = host;
  }

  @CanIgnoreReturnValue
  public ParsedStatement statement(String name) {
    ParsedStatement found = name.isEmpty() ? unnamedStatement : statements.get(name);
    if (found == null) {
      throw PgState.NO_SUCH_STATEMENT.error(
          "There is no prepared statement " + Literals.excerpt(name));
    }
    return found;
  }

  public void add(String name, ParsedStatement statement) {
    if (name.isEmpty()) {
      unnamedStatement = statement;
    } else if (statements.containsKey(name)) {
      throw PgState.STATEMENT_EXISTS.error(
          "The prepared statement " + Literals.excerpt(name) + " already exists");
    } else {
      reserve(Limit.PREPARED_STATEMENTS, statements.size(), statement.sizeBytes);
      statements.put(name, statement);
    }
  }

  private void reserve(Limit limit, int count, int bytes) {
    if (count >= host.limit(limit)) {
      throw SqlState.LIMIT_EXCEEDED.error(
          "The connection is at the server's limit " + limit + ", " + count + "; close some");
    } else if (namedBytes + bytes > host.limit(Limit.MESSAGE_BYTES)) {
      throw SqlState.LIMIT_EXCEEDED.error(
          "The connection's prepared statements and portals together are past the server's limit "
              + Limit.MESSAGE_BYTES
              + "; close some");
    }
    namedBytes += bytes;
  }

  public void closeStatement(String name) {
    if (name.isEmpty()) {
      unnamedStatement = null;
    } else {
      ParsedStatement gone = statements.remove(name);
      namedBytes -= gone == null ? 0 : gone.sizeBytes;
    }
  }

  public void closeStatements() {
    List.copyOf(statements.keySet()).forEach(this::closeStatement);
  }

  public @Nullable Portal findPortal(String name) {
    return name.isEmpty() ? unnamedPortal : portals.get(name);
  }

  @CanIgnoreReturnValue
  public Portal portal(String name) {
    Portal found = findPortal(name);
    if (found == null) {
      throw PgState.NO_SUCH_PORTAL.error("There is no portal or cursor " + Literals.excerpt(name));
    }
    return found;
  }

  public void add(String name, Portal portal) {
    if (name.isEmpty()) {
      closePortal(name);
      unnamedPortal = portal;
      return;
    }
    try {
      if (portals.containsKey(name)) {
        throw PgState.PORTAL_EXISTS.error(
            "The portal or cursor " + Literals.excerpt(name) + " already exists");
      }
      reserve(Limit.PORTALS, portals.size(), portal.sizeBytes);
    } catch (RuntimeException refused) {
      portal.close();
      throw refused;
    }
    portals.put(name, portal);
  }

  public void closePortal(String name) {
    Portal gone = name.isEmpty() ? unnamedPortal : portals.remove(name);
    if (gone != null) {
      gone.close();
      namedBytes -= name.isEmpty() ? 0 : gone.sizeBytes;
    }
    if (name.isEmpty()) {
      unnamedPortal = null;
    }
  }

  /** Closes those that have names. */
  public void closePortals() {
    List.copyOf(portals.keySet()).forEach(this::closePortal);
  }

  /**
   * Keeps result sets that no reply can carry, in place of the last such, and tells how to read
   * them.
   */
  public String keep(List<Cursor> sets) {
    for (; resultSets > 0; resultSets--) {
      closePortal(RESULT_SET + resultSets);
    }
    for (Cursor set : sets) {
      Portal portal = new Portal(set, true);
      portal.held = true;
      closePortal(RESULT_SET + ++resultSets);
      portals.put(RESULT_SET + resultSets, portal);
    }
    return "Result sets that this reply cannot carry: "
        + resultSets
        + ". Read them with FETCH ALL FROM "
        + RESULT_SET
        + "1 and so on";
  }

  void endTransaction(boolean committed) {
    closePortal("");
    if (!portals.isEmpty()) {
      Map.copyOf(portals)
          .forEach(
              (name, portal) -> {
                portal.held |= portal.holdable && committed;
                if (!portal.held) {
                  closePortal(name);
                }
              });
    }
  }
}
