package io.dgcc.bench.run;

import org.jspecify.annotations.Nullable;

/**
 * A database to measure.
 *
 * @param settings what follows the URL, such as {@code ;execution=serial}
 * @param directory where a durable database keeps its files; null for one in memory
 */
public record Subject(Product product, String settings, @Nullable String directory)
    implements java.io.Serializable {
  public Subject with(String more) {
    return new Subject(product, settings + more, directory);
  }

  public String url(String name) {
    return product.url(name, directory == null ? null : java.nio.file.Path.of(directory))
        + settings;
  }

  @Override
  public String toString() {
    return product + settings;
  }
}
