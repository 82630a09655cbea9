package org.h2.tools;

import com.google.common.io.CharStreams;
import io.dgcc.h2.H2Errors;
import io.dgcc.parser.ScriptSplitter;
import io.dgcc.session.Address;
import io.dgcc.storage.error.SqlState;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs a script, such as one that H2's {@code SCRIPT} wrote. */
public final class RunScript {
  private static final String CLASS_PATH = "classpath:";

  /**
   * Takes {@code -url}, {@code -user}, {@code -password}, {@code -script} and {@code
   * -continueOnError}.
   */
  public static void main(String... arguments) throws SQLException {
    new RunScript().runTool(arguments);
  }

  public void runTool(String... arguments) throws SQLException {
    Options options = new Options(arguments, "-continueOnError");
    execute(
        options.get("-url"),
        options.get("-user"),
        options.get("-password"),
        options.get("-script"),
        null,
        options.has("-continueOnError"));
  }

  /** Returns the rows of the last query, if there was one. */
  public static @Nullable ResultSet execute(Connection connection, Reader script)
      throws SQLException {
    ResultSet last = null;
    for (ScriptSplitter.Part part : read(script)) {
      Statement statement = connection.createStatement();
      if (statement.execute(part.text())) {
        if (last != null) {
          last.close();
        }
        last = statement.getResultSet();
        statement.closeOnCompletion();
      } else {
        statement.close();
      }
    }
    return last;
  }

  /**
   * Runs a file, or with {@code classpath:} a resource. The character set is UTF-8 if it is null.
   */
  public static void execute(
      String url,
      String user,
      String password,
      String file,
      @Nullable Charset charset,
      boolean continueOnError)
      throws SQLException {
    Charset encoding = Objects.requireNonNullElse(charset, StandardCharsets.UTF_8);
    try (Connection connection = DriverManager.getConnection(url, user, password);
        Statement statement = connection.createStatement()) {
      if (continueOnError) {
        runAll(statement, file, encoding);
      } else {
        statement.execute(
            "RUNSCRIPT FROM "
                + statement.enquoteLiteral(file)
                + " CHARSET "
                + statement.enquoteLiteral(encoding.name()));
      }
    }
  }

  private static void runAll(Statement statement, String file, Charset encoding)
      throws SQLException {
    try (Reader script = new InputStreamReader(open(file), encoding)) {
      for (ScriptSplitter.Part part : read(script)) {
        try {
          statement.execute(part.text());
        } catch (SQLException e) {
          System.getLogger(RunScript.class.getName())
              .log(
                  System.Logger.Level.WARNING,
                  "Line " + part.line() + " of " + file + ": " + e.getMessage());
        }
      }
    } catch (IOException e) {
      throw H2Errors.of(SqlState.IO_FAILED, "Cannot read " + file + ": " + e);
    }
  }

  private static InputStream open(String file) throws IOException {
    return file.startsWith(CLASS_PATH)
        ? found(
            Thread.currentThread()
                .getContextClassLoader()
                .getResourceAsStream(file.replaceFirst(CLASS_PATH + "/?", "")),
            file)
        : Files.newInputStream(Address.path(file));
  }

  private static InputStream found(@Nullable InputStream resource, String name)
      throws FileNotFoundException {
    if (resource == null) {
      throw new FileNotFoundException(name);
    }
    return resource;
  }

  private static List<ScriptSplitter.Part> read(Reader script) throws SQLException {
    try {
      return ScriptSplitter.split(CharStreams.toString(script)).statements();
    } catch (IOException e) {
      throw H2Errors.of(SqlState.IO_FAILED, "Cannot read the script: " + e);
    }
  }
}
