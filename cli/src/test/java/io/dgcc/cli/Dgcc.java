package io.dgcc.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.cli.output.Streams;
import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.UUID;
import java.util.stream.Stream;

/** Runs the command in this JVM, on one database. */
final class Dgcc {
  record Result(int status, String out, String err) {
    /** The output of a command that must have succeeded. */
    String ok() {
      assertEquals(0, status, err);
      return out;
    }

    void failsWith(String... parts) {
      assertNotEquals(0, status, out);
      for (String part : parts) {
        assertTrue(err.contains(part), () -> "No " + part + " in: " + err);
      }
    }
  }

  private final String database;

  Dgcc() {
    this("jdbc:dgcc:mem:" + UUID.randomUUID());
  }

  Dgcc(Object database) {
    this.database = database.toString();
  }

  static Result plain(byte[] input, String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new Streams(new ByteArrayInputStream(input), out, new PrintWriter(err), false),
            arguments);
    return new Result(status, out.toString(), err.toString());
  }

  Result feed(byte[] input, String... arguments) {
    return plain(
        input,
        Stream.concat(Stream.of(arguments), Stream.of("--db", database)).toArray(String[]::new));
  }

  Result feed(String input, String... arguments) {
    return feed(input.getBytes(StandardCharsets.UTF_8), arguments);
  }

  Result run(String... arguments) {
    return feed("", arguments);
  }

  /** Imports the text into table T. */
  Result load(String text, String... options) {
    return feed(
        text,
        Stream.concat(Stream.of("import", "t", "-"), Stream.of(options)).toArray(String[]::new));
  }

  /** The results as CSV. */
  String sql(String sql) {
    return run("run", "--format", "csv", "-c", sql).ok();
  }

  String json(String sql) {
    return run("run", "--format", "json", "-c", sql).ok();
  }
}
