package io.dgcc.driver.metadata;

import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import io.dgcc.storage.persistent.Register;
import io.dgcc.storage.schema.QualifiedName;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Finds the names that may match a pattern, without reading the others. Tools seldom escape the
 * underscores in a table's name, so it follows each character that some name has in such a place.
 */
final class NameSearch {
  private final Register<QualifiedName, ?> names;
  private final String pattern;
  private final List<QualifiedName> found = new ArrayList<>();

  private NameSearch(Register<QualifiedName, ?> names, String pattern) {
    this.names = names;
    this.pattern = pattern;
  }

  static Stream<QualifiedName> candidates(Register<QualifiedName, ?> names, String pattern) {
    NameSearch search = new NameSearch(names, pattern);
    search.extend("", 0);
    return search.found.stream();
  }

  private void extend(String start, int from) {
    StringBuilder known = new StringBuilder(start);
    int at = from;
    for (; at < pattern.length() && "%_".indexOf(pattern.charAt(at)) < 0; at++) {
      boolean escape = pattern.charAt(at) == '\\' && at + 1 < pattern.length();
      known.append(pattern.charAt(escape ? ++at : at));
    }
    String prefix = known.toString();
    if (at == pattern.length()) {
      from(prefix).takeWhile(name -> name.name().equals(prefix)).forEach(found::add);
    } else if (pattern.charAt(at) == '%') {
      addAll(prefix, prefix);
    } else {
      branch(prefix, at + 1);
    }
  }

  private void branch(String prefix, int rest) {
    for (char least = 0; least < Character.MIN_SURROGATE; least++) {
      QualifiedName next =
          Iterables.getFirst(names.keysFrom(QualifiedName.first(prefix + least)), null);
      if (next == null || !next.name().startsWith(prefix)) {
        return;
      }
      least = next.name().charAt(prefix.length());
      if (least >= Character.MIN_SURROGATE) {
        break;
      }
      extend(prefix + least, rest);
    }
    // From here on, one character of the pattern may be two of the name.
    addAll(prefix, prefix + Character.MIN_SURROGATE);
  }

  private void addAll(String prefix, String least) {
    from(least).takeWhile(name -> name.name().startsWith(prefix)).forEach(found::add);
  }

  private Stream<QualifiedName> from(String least) {
    return Streams.stream(names.keysFrom(QualifiedName.first(least)));
  }
}
