package io.dgcc.storage.persistent;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterables;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An immutable sorted map, as an AVL tree. A change copies one path from the root. */
public final class Tree<K, V> {
  private static final class Node<K, V> {
    final Map.Entry<K, V> entry;
    final @Nullable Node<K, V> left;
    final @Nullable Node<K, V> right;
    final int size;
    final int height;

    Node(@Nullable Node<K, V> left, Map.Entry<K, V> entry, @Nullable Node<K, V> right) {
      this.entry = entry;
      this.left = left;
      this.right = right;
      this.size = sizeOf(left) + 1 + sizeOf(right);
      this.height = 1 + Math.max(heightOf(left), heightOf(right));
    }
  }

  private final Comparator<? super K> order;
  private final @Nullable Node<K, V> root;

  private Tree(Comparator<? super K> order, @Nullable Node<K, V> root) {
    this.order = order;
    this.root = root;
  }

  public static <K extends Comparable<K>, V> Tree<K, V> empty() {
    return new Tree<>(Comparator.<K>naturalOrder(), null);
  }

  public int size() {
    return sizeOf(root);
  }

  public @Nullable V get(K key) {
    return find(root, key);
  }

  public @Nullable K lastKey() {
    Node<K, V> node = root;
    while (node != null && node.right != null) {
      node = node.right;
    }
    return node == null ? null : node.entry.getKey();
  }

  public Tree<K, V> with(K key, V value) {
    return new Tree<>(order, insert(root, Map.entry(key, value)));
  }

  public Tree<K, V> without(K key) {
    return get(key) == null ? this : new Tree<>(order, delete(requireNonNull(root), key));
  }

  public Iterable<V> values() {
    return Iterables.transform(from(null), Map.Entry::getValue);
  }

  /** The entries in order from this key on, or from the first. */
  public Iterable<Map.Entry<K, V>> from(@Nullable K least) {
    return () -> new Walk(least == null ? root : above(root, least, true));
  }

  /**
   * Reports each key whose value is not the same object in both trees. It skips what they share, so
   * it takes little more time than the changes took.
   */
  public void differences(Tree<K, V> other, Consumer<K> out) {
    differences(root, other.root, out);
  }

  private void differences(
      @Nullable Node<K, V> ours, @Nullable Node<K, V> theirs, Consumer<K> out) {
    if (ours == null || theirs == null) {
      new Walk(ours == null ? theirs : ours).forEachRemaining(entry -> out.accept(entry.getKey()));
    } else if (ours != theirs) {
      K key = ours.entry.getKey();
      differences(ours.left, below(theirs, key), out);
      if (find(theirs, key) != ours.entry.getValue()) {
        out.accept(key);
      }
      differences(ours.right, above(theirs, key, false), out);
    }
  }

  private @Nullable V find(@Nullable Node<K, V> top, K key) {
    for (Node<K, V> node = top; node != null; ) {
      int side = order.compare(key, node.entry.getKey());
      if (side == 0) {
        return node.entry.getValue();
      }
      node = side < 0 ? node.left : node.right;
    }
    return null;
  }

  /** A part of a tree, unbalanced but no higher, in which uncut nodes keep their identity. */
  private @Nullable Node<K, V> below(@Nullable Node<K, V> node, K key) {
    if (node == null) {
      return null;
    }
    int side = order.compare(key, node.entry.getKey());
    if (side <= 0) {
      return side == 0 ? node.left : below(node.left, key);
    }
    Node<K, V> right = below(node.right, key);
    return right == node.right ? node : new Node<>(node.left, node.entry, right);
  }

  private @Nullable Node<K, V> above(@Nullable Node<K, V> node, K key, boolean orEqual) {
    if (node == null) {
      return null;
    }
    int side = order.compare(key, node.entry.getKey());
    if (side > 0 || (side == 0 && !orEqual)) {
      return side == 0 ? node.right : above(node.right, key, orEqual);
    }
    Node<K, V> left = above(node.left, key, orEqual);
    return left == node.left ? node : new Node<>(left, node.entry, node.right);
  }

  private Node<K, V> insert(@Nullable Node<K, V> node, Map.Entry<K, V> entry) {
    if (node == null) {
      return new Node<>(null, entry, null);
    }
    int side = order.compare(entry.getKey(), node.entry.getKey());
    if (side == 0) {
      return new Node<>(node.left, entry, node.right);
    }
    return side < 0
        ? balanced(insert(node.left, entry), node.entry, node.right)
        : balanced(node.left, node.entry, insert(node.right, entry));
  }

  private @Nullable Node<K, V> delete(Node<K, V> node, K key) {
    int side = order.compare(key, node.entry.getKey());
    if (side < 0) {
      return balanced(delete(requireNonNull(node.left), key), node.entry, node.right);
    } else if (side > 0) {
      return balanced(node.left, node.entry, delete(requireNonNull(node.right), key));
    } else if (node.right == null) {
      return node.left;
    }
    Node<K, V> next = node.right;
    while (next.left != null) {
      next = next.left;
    }
    return balanced(node.left, next.entry, delete(node.right, next.entry.getKey()));
  }

  /** Joins two trees whose heights differ by at most two. */
  private static <K, V> Node<K, V> balanced(
      @Nullable Node<K, V> left, Map.Entry<K, V> entry, @Nullable Node<K, V> right) {
    if (left != null && left.height > heightOf(right) + 1) {
      Node<K, V> inner = left.right;
      return inner == null || inner.height <= heightOf(left.left)
          ? new Node<>(left.left, left.entry, new Node<>(inner, entry, right))
          : new Node<>(
              new Node<>(left.left, left.entry, inner.left),
              inner.entry,
              new Node<>(inner.right, entry, right));
    } else if (right != null && right.height > heightOf(left) + 1) {
      Node<K, V> inner = right.left;
      return inner == null || inner.height <= heightOf(right.right)
          ? new Node<>(new Node<>(left, entry, inner), right.entry, right.right)
          : new Node<>(
              new Node<>(left, entry, inner.left),
              inner.entry,
              new Node<>(inner.right, right.entry, right.right));
    }
    return new Node<>(left, entry, right);
  }

  private static int heightOf(@Nullable Node<?, ?> node) {
    return node == null ? 0 : node.height;
  }

  private static int sizeOf(@Nullable Node<?, ?> node) {
    return node == null ? 0 : node.size;
  }

  private final class Walk extends AbstractIterator<Map.Entry<K, V>> {
    private final Deque<Node<K, V>> path = new ArrayDeque<>();

    Walk(@Nullable Node<K, V> top) {
      descend(top);
    }

    private void descend(@Nullable Node<K, V> top) {
      for (Node<K, V> node = top; node != null; node = node.left) {
        path.push(node);
      }
    }

    @Override
    protected Map.@Nullable Entry<K, V> computeNext() {
      Node<K, V> node = path.poll();
      if (node == null) {
        return endOfData();
      }
      descend(node.right);
      return node.entry;
    }
  }
}
