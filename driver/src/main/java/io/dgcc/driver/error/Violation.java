package io.dgcc.driver.error;

import io.dgcc.storage.error.SqlState;
import java.sql.SQLException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A broken constraint, read back from an exception's message for libraries that want its name.
 *
 * @param constraint for {@code NOT NULL}, the column
 * @param table as the message shows it, which is without the default schema
 * @param values the key as SQL, for a unique or foreign key; otherwise empty
 */
public record Violation(String constraint, String table, String values) {
  /** By SQLSTATE. Values may hold any text, so the names are found from the ends of a message. */
  private static final Map<String, String> FORMS =
      Map.of(
          SqlState.DUPLICATE_KEY.code(),
          "Duplicate key \\((?<values>.*)\\) in (?<table>[^(]+)\\([^\"]*\\) violates \"(?<name>[^\"]+)\"",
          SqlState.PARENT_ROW_MISSING.code(),
          "Foreign key \"(?<name>[^\"]+)\" is violated: (?<table>[^(]+)\\(.*?\\) = \\((?<values>.*)\\) has no parent",
          SqlState.CHILD_ROW_EXISTS.code(),
          "Foreign key \"(?<name>[^\"]+)\" is violated: rows of (?<table>.+?) still refer to .*? = \\((?<values>.*)\\)",
          SqlState.CHECK_VIOLATED.code(),
          "Check constraint \"(?<name>[^\"]+)\" .*? is violated by (?<table>[^(]+)(?<values>)",
          SqlState.NULL_NOT_ALLOWED.code(),
          "NULL is not allowed in column (?<table>[^,]+)\\.(?<name>[^.,]+)(?<values>)");

  /** The violation that an exception of the driver reports, or null if it names no constraint. */
  public static @Nullable Violation of(SQLException failure) {
    String form = FORMS.get(String.valueOf(failure.getSQLState()));
    if (form == null) {
      return null;
    }
    Matcher parts =
        Pattern.compile(form, Pattern.DOTALL).matcher(String.valueOf(failure.getMessage()));
    return parts.lookingAt()
        ? new Violation(parts.group("name"), parts.group("table"), parts.group("values"))
        : null;
  }
}
