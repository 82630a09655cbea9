package io.dgcc.cli.shell;

import com.google.common.base.Splitter;
import com.google.common.collect.Sets;
import io.dgcc.cli.session.Link;
import io.dgcc.parser.UnicodeEscapes;
import io.dgcc.session.monitor.Monitor;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.Literals;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/** Completes the shell's commands, the catalogue's names and the commonest words of SQL. */
record Completion(Link link) implements Completer {
  private static final List<String> WORDS =
      Splitter.on(' ')
          .splitToList(
              "ALTER ATOMIC BEGIN BETWEEN BIGINT BOOLEAN CALL CHECKPOINT COMMIT COUNT CREATE DECIMAL DECLARE DEFAULT DELETE DISTINCT DROP "
                  + "ELSE EXISTS EXPLAIN FROM FUNCTION GROUP HAVING INDEX INSERT INTEGER INTO JOIN LIMIT MERGE MODIFIES NULL ORDER PRIMARY "
                  + "PROCEDURE REFERENCES ROLLBACK SELECT SEQUENCE SIGNAL TABLE THEN TIMESTAMP UNION UNIQUE UPDATE VALUES VARCHAR VIEW WHERE WHILE");

  private static final UnicodeEscapes ESCAPES = new UnicodeEscapes(Literals::isFragile, false);
  private static final Pattern PLAIN = Pattern.compile("[\\p{Lu}_][\\p{Lu}\\d_]*");

  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    String word = line.word();
    boolean lower = word.equals(word.toLowerCase(Locale.ROOT));
    for (String choice :
        choices(line.wordIndex() == 0 ? "" : line.words().get(line.wordIndex() - 1), word)) {
      candidates.add(
          new Candidate(
              lower && !choice.contains("\"") ? choice.toLowerCase(Locale.ROOT) : choice));
    }
  }

  private Set<String> choices(String before, String word) {
    if (before.isEmpty() && word.startsWith(".")) {
      return new TreeSet<>(Shell.COMMANDS);
    }
    Catalog catalog;
    try {
      catalog = link.outline().catalog();
    } catch (DbException ofAServer) {
      // The next statement says what is wrong.
      return Set.of();
    }
    Set<String> routines = names(catalog.routines().keySet());
    Set<String> tables = names(Sets.union(catalog.tables().keySet(), catalog.views().keySet()));
    Monitor.TABLES.forEach(name -> tables.add(Monitor.SCHEMA + "." + name));
    return switch (before.toUpperCase(Locale.ROOT)) {
      case "" -> new TreeSet<>(WORDS);
      case "CALL", "PROCEDURE", ".EXPLAIN" -> routines;
      case "FROM", "JOIN", "INTO", "UPDATE", "TABLE" -> tables;
      case ".DESCRIBE" -> Sets.union(tables, routines);
      default -> {
        String qualifier = word.substring(0, word.lastIndexOf('.') + 1);
        Set<String> all = new TreeSet<>(WORDS);
        all.addAll(tables);
        all.addAll(routines);
        catalog
            .tables()
            .values()
            .forEach(
                table ->
                    table
                        .spec()
                        .columns()
                        .forEach(column -> all.add(qualifier + spelled(column.name()))));
        yield all;
      }
    };
  }

  private Set<String> names(Set<QualifiedName> names) {
    Set<String> spellings = new TreeSet<>();
    names.forEach(
        name ->
            spellings.add(
                (name.schema().equals(link.schema()) ? "" : spelled(name.schema()) + ".")
                    + spelled(name.name())));
    return spellings;
  }

  private static String spelled(String name) {
    return PLAIN.matcher(name).matches() ? name : ESCAPES.apply(QualifiedName.quote(name));
  }
}
