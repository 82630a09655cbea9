package io.dgcc.engine.graph;

import io.dgcc.engine.key.Access;
import io.dgcc.engine.key.Freedom;
import io.dgcc.engine.program.BoundKeys;
import io.dgcc.engine.program.KeyTemplate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@link Use} of each key of a batch, and which of them can conflict at all. */
final class Uses {
  private static final int CACHED = 256;

  private record Shape(long resource, int depth, long reads, long writes, Freedom freedom) {}

  private final BoundKeys keys;
  private final int[] ofKey;
  private final Map<Shape, Use> byShape = new HashMap<>();
  private final Map<Long, Use.Resource> resources = new HashMap<>();
  private Use[] byId = new Use[64];

  /** No use has the id 0. */
  private int count = 1;

  Uses(BoundKeys keys) {
    this.keys = keys;
    ofKey = new int[keys.size()];
    @Nullable KeyTemplate[] templates = new KeyTemplate[CACHED];
    int[] cached = new int[CACHED];
    for (int key = 0; key < ofKey.length; key++) {
      KeyTemplate template = keys.template(key);
      int place = template.serial & (CACHED - 1);
      if (!template.equals(templates[place]) || byId[cached[place]].depth != keys.depth(key)) {
        templates[place] = template;
        cached[place] = find(template.access(), keys.depth(key)).id;
      }
      ofKey[key] = cached[place];
    }
  }

  Use of(int key) {
    return byId[ofKey[key]];
  }

  Use withId(int id) {
    return byId[id];
  }

  /** The name of the first parts of a key. */
  long name(int key, Use use, int depth) {
    return use.resource.name(depth, keys.hash(key, depth));
  }

  private Use find(Access access, int depth) {
    Shape shape =
        new Shape(access.resource(), depth, access.reads(), access.writes(), access.freedom());
    return byShape.computeIfAbsent(shape, unused -> make(access, depth));
  }

  private Use make(Access access, int depth) {
    Use.Resource resource =
        resources.computeIfAbsent(access.resource(), id -> new Use.Resource(id, access.table()));
    resource.written |= access.writes();
    boolean appends = access.freedom() instanceof Freedom.Appends;
    Use use =
        add(
            resource,
            depth,
            access.reads(),
            appends ? 0 : access.writes(),
            appends ? access.writes() : 0);
    resource.uses.add(use);
    if (access.freedom() instanceof Freedom.Adds && !use.isWide()) {
      use.summed = add(resource, depth, access.reads(), 0, access.writes());
    }
    return use;
  }

  /** Makes a use, with its twin from below. */
  Use add(Use.Resource resource, int depth, long reads, long writes, long shares) {
    if (count + 2 > byId.length) {
      byId = Arrays.copyOf(byId, 2 * byId.length);
    }
    Use use = new Use(count++, resource, depth, reads, writes, shares);
    use.fromBelow = new Use(count++, resource, depth, reads, writes, shares);
    byId[use.id] = use;
    byId[use.id + 1] = use.fromBelow;
    return use;
  }

  Iterable<Use.Resource> resources() {
    return resources.values();
  }

  /**
   * Works out where each use can conflict with those of a resource that are {@link Use#ordered}.
   */
  static void relate(Use.Resource resource, List<Use> uses) {
    int depths = 1 + resource.uses.stream().mapToInt(use -> use.depth).max().orElse(0);
    long[] read = new long[depths];
    long[] written = new long[depths];
    for (Use use : resource.uses) {
      read[use.depth] |= use.ordered ? use.reads : 0;
      written[use.depth] |= use.ordered ? use.writes | use.shares : 0;
    }

    for (Use use : uses) {
      long met = 0;
      for (int depth = 0; depth < depths; depth++) {
        if (((use.all() & written[depth]) | ((use.writes | use.shares) & read[depth])) != 0) {
          met |= 1L << depth;
        }
      }
      use.above = met & ((1L << use.depth) - 1);
      use.meetsOwn = met != use.above;
      use.meetsOnlyOwn = met == 1L << use.depth;
    }
  }
}
