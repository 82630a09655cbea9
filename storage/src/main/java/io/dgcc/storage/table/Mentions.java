package io.dgcc.storage.table;

import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import io.dgcc.storage.persistent.Postings;
import io.dgcc.storage.persistent.Register;
import io.dgcc.storage.persistent.Tree;
import io.dgcc.storage.schema.QualifiedName;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the objects whose SQL may name something, by the words in it. It errs only towards yes. */
final class Mentions<V> {
  /** The word of a text whose Unicode escapes could spell any name. */
  private static final String ANYTHING = "&";

  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{Nd}_]+");

  private final Postings<String, QualifiedName, V> words;

  private Mentions(Postings<String, QualifiedName, V> words) {
    this.words = words;
  }

  static <V> Mentions<V> in(Function<V, Stream<String>> texts) {
    return new Mentions<>(Postings.by(value -> termsOf(texts.apply(value))));
  }

  Mentions<V> after(Register.Changes<QualifiedName, V> changes) {
    return new Mentions<>(words.after(changes));
  }

  /** Those of the indexed objects that may mention a name. */
  List<V> of(String name, Register<QualifiedName, V> indexed) {
    return wordsOf(name.toUpperCase(Locale.ROOT))
        .map(words::get)
        .min(Comparator.comparingInt(Tree::size))
        .map(rarest -> Iterables.concat(rarest.values(), words.get(ANYTHING).values()))
        .map(names -> indexed.inOrder(Streams.stream(names)))
        .orElseGet(() -> List.copyOf(indexed.values()));
  }

  private static Set<String> termsOf(Stream<String> texts) {
    Set<String> terms = new HashSet<>();
    for (String text : texts.map(sql -> sql.toUpperCase(Locale.ROOT)).toList()) {
      if (text.contains("U&")) {
        terms.add(ANYTHING);
      }
      wordsOf(text).forEach(terms::add);
    }
    return terms;
  }

  private static Stream<String> wordsOf(String text) {
    return WORD.matcher(text).results().map(MatchResult::group).distinct();
  }
}
