package io.dgcc.engine.transaction;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** The claims of all open transactions, by name. Any thread may use it. */
final class Claims {
  private static final int STRIPES = 1 << 10;
  private static final int RECENT_CLAIMS = 16;

  private final AtomicReferenceArray<@Nullable Stripe> stripes =
      new AtomicReferenceArray<>(STRIPES);

  /**
   * Its monitor guards it. Nearly always all its claims have one name, and the map is not needed.
   */
  private static final class Stripe {
    volatile int size;
    @Nullable Claim first;
    @Nullable Map<Long, Claim> others;

    @Nullable Claim firstNamed(long name) {
      return first != null && first.name == name ? first : others == null ? null : others.get(name);
    }

    void setFirst(long name, @Nullable Claim claim) {
      if (first != null ? first.name == name : others == null || !others.containsKey(name)) {
        first = claim;
      } else if (claim != null) {
        others = others == null ? new HashMap<>() : others;
        others.put(name, claim);
      } else if (others != null) {
        others.remove(name);
        others = others.isEmpty() ? null : others;
      }
    }
  }

  private static int placeOf(long name) {
    return (int) (name >>> 40) & (STRIPES - 1);
  }

  /** Returns false, and files nothing, if the owner's latest claims of the name cover this one. */
  boolean file(Claim claim) {
    claim.index.claimDepth(claim.depth);
    int place = placeOf(claim.name);
    if (stripes.get(place) == null) {
      stripes.compareAndSet(place, null, new Stripe());
    }
    Stripe stripe = requireNonNull(stripes.get(place));
    synchronized (stripe) {
      Claim next = stripe.firstNamed(claim.name);
      if (isCovered(claim, next)) {
        return false;
      }
      stripe.setFirst(claim.name, claim);
      claim.next = next;
      if (next != null) {
        next.previous = claim;
      }
      claim.filed = true;
      stripe.size = stripe.size + 1;
    }
    return true;
  }

  private static boolean isCovered(Claim claim, @Nullable Claim first) {
    long columns = 0;
    Claim each = first;
    for (int i = 0; each != null && i < RECENT_CLAIMS; i++, each = each.next) {
      columns |= each.owner.equals(claim.owner) && each.isWhole() ? each.columns : 0;
    }
    return (claim.columns & ~columns) == 0;
  }

  void remove(Claim claim) {
    if (!claim.filed) {
      return;
    }
    Stripe stripe = requireNonNull(stripes.get(placeOf(claim.name)));
    synchronized (stripe) {
      if (claim.previous == null) {
        stripe.setFirst(claim.name, claim.next);
      } else {
        claim.previous.next = claim.next;
      }
      if (claim.next != null) {
        claim.next.previous = claim.previous;
      }
      claim.filed = false;
      stripe.size = stripe.size - 1;
    }
  }

  /** Adds to a list the claims of a name that read any of these columns, but for one claimant's. */
  void collect(long name, long columns, @Nullable Claimant except, List<Claim> found) {
    Stripe stripe = stripes.get(placeOf(name));
    if (stripe == null || stripe.size == 0) {
      return;
    }
    synchronized (stripe) {
      for (Claim claim = stripe.firstNamed(name); claim != null; claim = claim.next) {
        if ((claim.columns & columns) != 0 && !claim.owner.equals(except)) {
          found.add(claim);
        }
      }
    }
  }
}
