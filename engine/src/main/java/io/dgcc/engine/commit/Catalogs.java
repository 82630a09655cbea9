package io.dgcc.engine.commit;

import io.dgcc.engine.call.Padding;
import io.dgcc.storage.table.Catalog;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** The newest catalogue, and the older ones that are the newest durable ones for a moment. */
public final class Catalogs {
  /** A catalogue, and the stamp at which the commit that made it began. */
  private static final class Epoch {
    final Catalog catalog;
    final long began;
    volatile @Nullable Epoch earlier;

    Epoch(Catalog catalog, long began, @Nullable Epoch earlier) {
      this.catalog = catalog;
      this.began = began;
      this.earlier = earlier;
    }
  }

  /** The latest is at {@link Padding#MIDDLE}, since callers on every core read it. */
  private final AtomicReferenceArray<Epoch> epochs = new AtomicReferenceArray<>(Padding.LENGTH);

  Catalogs() {
    epochs.set(Padding.MIDDLE, new Epoch(Catalog.empty(), -1, null));
  }

  Catalog newest() {
    return epochs.get(Padding.MIDDLE).catalog;
  }

  /**
   * The catalogue of a stamp that was visible a moment ago; null if it no longer is the newest that
   * is.
   */
  public @Nullable Catalog at(long stamp) {
    Epoch epoch = epochs.get(Padding.MIDDLE);
    while (epoch != null && epoch.began >= stamp) {
      epoch = epoch.earlier;
    }
    return epoch == null ? null : epoch.catalog;
  }

  void add(Catalog next, long began) {
    epochs.set(Padding.MIDDLE, new Epoch(next, began, epochs.get(Padding.MIDDLE)));
  }

  /** Forgets the catalogues that no new snapshot needs, now that a stamp is visible. */
  void shown(long stamp) {
    Epoch latest = epochs.get(Padding.MIDDLE);
    if (latest.earlier != null && latest.began < stamp) {
      latest.earlier = null;
    }
  }
}
