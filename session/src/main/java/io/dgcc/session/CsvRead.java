package io.dgcc.session;

import io.dgcc.parser.CsvCalls;
import io.dgcc.parser.Letters;
import io.dgcc.parser.ParseLimits;
import io.dgcc.session.script.CsvFile;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Writes the rows of each {@code CSVREAD} into its statement, so that neither the engine nor the
 * log depends on the file.
 */
final class CsvRead {
  private static final Pattern PLAIN_NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{Nd}_]*");

  private final Runner runner;
  private final Client client;
  private final Command command;

  private CsvRead(Runner runner, Command command) {
    this.runner = runner;
    this.client = runner.client();
    this.command = command;
  }

  static Command inlined(Runner runner, Command command) {
    Client client = runner.client();
    // A user's function of that name wins.
    if (client
        .catalog()
        .routines()
        .containsKey(new QualifiedName(client.schema(), CsvCalls.NAME))) {
      return command;
    }
    client.requireAdmin(CsvCalls.NAME);
    return new Command(
        command.prepared().withCsv(new CsvRead(runner, command)::query), command.arguments());
  }

  private String query(String arguments) {
    CsvFile file = new CsvFile(evaluate(arguments), Address::path, runner::note);
    List<String> names = storedNames(file);
    StringJoiner columns = new StringJoiner(", ");
    for (int i = 0; i < names.size(); i++) {
      columns.add("CAST(C" + (i + 1) + " AS VARCHAR) AS " + names.get(i));
    }
    StringJoiner rows = new StringJoiner(",");
    for (List<@Nullable String> fields = file.next(); fields != null; fields = file.next()) {
      rows.add(row(fields, names.size()));
      if (rows.length() > ParseLimits.STATEMENT_LENGTH) {
        throw file.tooLarge();
      }
    }
    boolean empty = rows.length() == 0;
    StringJoiner places = new StringJoiner(", ");
    for (int i = 1; i <= names.size(); i++) {
      places.add("C" + i);
    }
    return "(SELECT %s FROM (VALUES %s) AS T (%s)%s)"
        .formatted(
            columns,
            empty ? row(List.of(), names.size()) : rows,
            places,
            empty ? " WHERE FALSE" : "");
  }

  private List<@Nullable String> evaluate(String arguments) {
    if (arguments.isBlank()) {
      throw SqlState.WRONG_PARAMETER_COUNT.error("CSVREAD needs the name of a file");
    }
    Command select =
        new Command(
            client.database().planner().prepare("SELECT " + arguments, client.standpoint()),
            command.arguments());
    List<@Nullable String> values = new ArrayList<>();
    for (Object value : runner.call(select, false).results().get(0).rows().get(0)) {
      if (value != null && !(value instanceof String)) {
        throw SqlState.INVALID_VALUE.error("The arguments of CSVREAD must be strings");
      }
      values.add((String) value);
    }
    return values;
  }

  /** The columns' names in quotes. As in H2, one that is missing or repeated gets a number. */
  private List<String> storedNames(CsvFile file) {
    Set<String> taken = new HashSet<>();
    List<String> names = new ArrayList<>();
    for (String written : file.header()) {
      boolean folds =
          written == null
              || written.isEmpty()
              || (file.foldsNames() && PLAIN_NAME.matcher(written).matches());
      String base =
          written == null || written.isEmpty()
              ? "COLUMN" + names.size()
              : folds ? Letters.upper(written) : written;
      String name = base;
      for (int number = 1; !taken.add(name); number++) {
        name = base + number;
      }
      String quoted = '"' + name.replace("\"", "\"\"") + '"';
      names.add(folds ? quoted : client.outlook().stored(quoted));
    }
    return names;
  }

  /** Missing fields are NULL, and those past the last column are dropped. */
  private static String row(List<@Nullable String> fields, int width) {
    StringJoiner row = new StringJoiner(",", "(", ")");
    for (int i = 0; i < width; i++) {
      String field = i < fields.size() ? fields.get(i) : null;
      row.add(field == null ? "NULL" : "'" + field.replace("'", "''") + "'");
    }
    return row.toString();
  }
}
