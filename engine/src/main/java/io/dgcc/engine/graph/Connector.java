package io.dgcc.engine.graph;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.program.PieceTemplate;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.table.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gives a batch's pieces their edges, in batch order. It reads no data. */
final class Connector {
  /**
   * The draws of one vertex wait for all their calls' checks, so it must not stand for too many.
   */
  private static final int DRAWS_AT_ONCE = 128;

  private static final int UNKNOWN = -2;

  final Edges edges;
  final Additions additions;
  final Map<Table, Long> readLate = new LinkedHashMap<>();

  private final Pieces pieces;
  private final Uses uses;
  private final DominatingSets sets;
  private final Repeats repeats;
  private final boolean readsLate;

  /** For each cell, the piece that may set it; and the vertex after which its value is final. */
  private final int[] setters;

  private final int[] sources;

  /** For each counter whose last use is a {@link Chore.Draw}, that vertex. */
  private final Map<Use.Resource, Integer> openDraws = new HashMap<>();

  Connector(Pieces pieces, DominatingSets sets, boolean readsLate) {
    this.pieces = pieces;
    this.sets = sets;
    this.readsLate = readsLate;
    uses = new Uses(pieces.keys);
    repeats = new Repeats(pieces.keys.size());
    edges = new Edges(pieces.size);
    additions = new Additions(pieces, uses, sets, edges);
    setters = new int[pieces.cells.size];
    sources = new int[pieces.cells.size];
    Arrays.fill(sources, Edges.NONE);
  }

  void connect() {
    for (int piece = 0; piece < pieces.size; piece++) {
      classify(piece);
    }
    for (Use.Resource resource : uses.resources()) {
      Uses.relate(resource, resource.uses);
      Uses.relate(resource, additions.prepare(resource));
    }

    noteRepeats();
    for (int piece = 0; piece < pieces.size; piece++) {
      connect(piece);
    }
    additions.closeAll();
    if (!readLate.isEmpty()) {
      addRecall();
    }
    edges.seal();
  }

  private void noteRepeats() {
    for (int key = 0; key < pieces.keys.size(); key++) {
      Use use = uses.of(key);
      if (use.meetsOwn) {
        repeats.add(uses.name(key, use, use.depth));
      }
    }
  }

  private void connect(int piece) {
    PieceTemplate template = pieces.templates[piece];
    if (template != null) {
      addLogicEdges(piece, template);
    }
    addOrderEdges(piece, template == null ? null : template.reserves());
    additions.end(piece);
  }

  /** A read-only call that would stand between many writers runs after them all instead. */
  private void classify(int piece) {
    int from = pieces.keyStarts[piece];
    int to = pieces.keyStarts[piece + 1];
    boolean late = false;
    if (readsLate && pieces.chopping(piece).readsWidely()) {
      for (int key = from; key < to; key++) {
        late |= uses.of(key).isWide() && (uses.of(key).reads & uses.of(key).resource.written) != 0;
      }
    }

    pieces.late.set(piece, late);
    for (int key = from; key < to; key++) {
      Use use = uses.of(key);
      use.ordered |= !late;
      if (late) {
        readLate.merge(requireNonNull(use.resource.table), use.reads, (a, b) -> a | b);
      }
    }
  }

  private void addLogicEdges(int piece, PieceTemplate template) {
    int[] cellLists = pieces.cellLists.items;
    int listed = pieces.cellStarts[piece];
    edges.add(pieces.checks[pieces.callOf[piece]], piece);
    for (int i = 0; i < template.inputs().length; i++) {
      edges.add(sourceOf(cellLists[listed++]), piece);
    }

    for (int i = 0; i < template.outputs().length; i++) {
      int cell = cellLists[listed] + i;
      boolean followsLink =
          sources[pieces.cells.link(cell)] == Edges.NONE
              || Arrays.binarySearch(template.inputs(), template.outputs()[i]) >= 0;
      setters[cell] = piece;
      sources[cell] = followsLink ? piece : UNKNOWN;
    }
  }

  /** A piece may leave its cell unset, and the value is then that of the cell before. */
  private int sourceOf(int cell) {
    if (sources[cell] == UNKNOWN) {
      int join = edges.add(Chore.JOIN);
      int before = cell;
      for (; sources[before] == UNKNOWN; before = pieces.cells.link(before)) {
        edges.add(setters[before], join);
      }
      edges.add(sources[before], join);
      sources[cell] = join;
    }
    return sources[cell];
  }

  private void addOrderEdges(int piece, @Nullable Sequence reserves) {
    int from = pieces.keyStarts[piece];
    int to = pieces.keyStarts[piece + 1];
    boolean late = pieces.late.get(piece);
    // A plain statement is logged as the rows that it changed, so it must change them itself.
    boolean maySum =
        pieces.chopping(piece).maySum() && pieces.call(piece).program().origin() != null;
    boolean adds = false;
    for (int key = from; key < to; key++) {
      Use use = uses.of(key);
      if (late) {
        additions.closeFor(piece, key, use);
      } else if (maySum && use.family != null) {
        adds = true;
      } else if (reserves != null && reserves.conflictId() == use.resource.id) {
        reserve(piece, key, use, reserves);
      } else if (use.meetsOwn || use.above != 0) {
        addOrdinary(piece, key, use);
      }
    }

    for (int key = from; adds && key < to; key++) {
      Use use = uses.of(key);
      if (use.family != null && !additions.sum(piece, key, use)) {
        addOrdinary(piece, key, use);
      }
    }
  }

  private void addOrdinary(int piece, int key, Use use) {
    if (use.resource.table != null) {
      additions.closeFor(piece, key, use);
    } else if (!openDraws.isEmpty()) {
      openDraws.remove(use.resource);
    }
    if (!use.meetsOnlyOwn || repeats.has(uses.name(key, use, use.depth))) {
      sets.add(piece, key, use, uses, edges);
    }
  }

  /**
   * Has a piece's value drawn for it. Whether a call draws depends only on its checks, so the
   * counter's chain is then a few short vertices, in place of all the pieces that use it.
   */
  private void reserve(int piece, int key, Use use, Sequence counter) {
    int check = pieces.checks[pieces.callOf[piece]];
    Integer draw = openDraws.get(use.resource);
    if (draw == null || !edges.mayPrecede(check, draw) || drawnBy(draw).size == DRAWS_AT_ONCE) {
      draw = edges.add(new Chore.Draw(counter, new IntList(0)));
      sets.add(draw, key, use, uses, edges);
      openDraws.put(use.resource, draw);
    }
    drawnBy(draw).add(piece);
    edges.add(check, draw);
    edges.add(draw, piece);
  }

  private IntList drawnBy(int draw) {
    return ((Chore.Draw) edges.chore(draw)).pieces();
  }

  private void addRecall() {
    int recall = edges.add(Chore.RECALL);
    for (int vertex = 0; vertex < recall; vertex++) {
      if (pieces.late.get(vertex)) {
        edges.add(recall, vertex);
      } else if (!edges.isFollowed(vertex)) {
        edges.add(vertex, recall);
      }
    }
  }
}
